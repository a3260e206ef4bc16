#!/bin/sh
# The CI step for a design: sh check.sh DESIGN [THE APPROVED DESIGN]. docs/ci.md explains it.
status=0
senproof analyze "$1" --time 8760 --cut-sequences --junit build/requirements.xml \
    --require 'unreliability <= 0.02' 'order >= 2' || status=$?
senproof replay "build/proofs/$(basename "$1").json" --against "$1" || status=$?
if [ -n "$2" ]; then
    senproof diff "$2" "$1" --time 8760 || status=$?
fi
exit $status

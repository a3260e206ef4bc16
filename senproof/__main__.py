"""`python -m senproof`."""

from senproof.cli import main

raise SystemExit(main())

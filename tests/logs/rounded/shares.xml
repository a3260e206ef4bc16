<opsa-mef>
<define-gate name="T"><and><basic-event name="A"/><basic-event name="C"/><basic-event name="D"/></and></define-gate>
<define-parameter name="rate"><mul><gamma-deviate><float value="3"/><float value="0.1"/></gamma-deviate><float value="1.1"/></mul></define-parameter>
<define-CCF-group name="G" model="alpha-factor">
  <members><basic-event name="A"/><basic-event name="B"/></members>
  <distribution><exponential><parameter name="rate"/><system-mission-time/></exponential></distribution>
  <factors><factor><float value="0.7"/></factor><factor><float value="0.3"/></factor></factors>
</define-CCF-group>
<define-basic-event name="C"><switch><case><bool value="true"/><exponential><parameter name="rate"/><system-mission-time/></exponential></case><float value="0.1"/></switch></define-basic-event>
<define-basic-event name="D"><exponential><float value="0.1"/><float value="24"/></exponential></define-basic-event>
</opsa-mef>

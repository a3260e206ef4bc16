<?xml version="1.0"?>
<!-- A tank's inlet valve sticks open. A trip should stop the pump; if it does not, a relief line
     should take the flow, and if that fails too the bund should hold the spill. The trip and the
     relief line share their power supply. Rates are per hour. -->
<opsa-mef>
  <define-initiating-event name="ValveSticks" event-tree="Overfill"/>
  <define-event-tree name="Overfill">
    <define-functional-event name="Trip"/>
    <define-functional-event name="Relief"/>
    <define-functional-event name="Bund"/>
    <define-sequence name="Safe"/>
    <define-sequence name="Contained"/>
    <define-sequence name="Release"/>
    <initial-state>
      <fork functional-event="Trip">
        <path state="works">
          <collect-formula><not><gate name="NoTrip"/></not></collect-formula>
          <sequence name="Safe"/>
        </path>
        <path state="fails">
          <collect-formula><gate name="NoTrip"/></collect-formula>
          <fork functional-event="Relief">
            <path state="works">
              <collect-formula><not><gate name="NoRelief"/></not></collect-formula>
              <sequence name="Safe"/>
            </path>
            <path state="fails">
              <collect-formula><gate name="NoRelief"/></collect-formula>
              <fork functional-event="Bund">
                <path state="holds">
                  <collect-formula><not><basic-event name="DrainOpen"/></not></collect-formula>
                  <sequence name="Contained"/>
                </path>
                <path state="leaks">
                  <collect-formula><basic-event name="DrainOpen"/></collect-formula>
                  <sequence name="Release"/>
                </path>
              </fork>
            </path>
          </fork>
        </path>
      </fork>
    </initial-state>
  </define-event-tree>
  <define-fault-tree name="Barriers">
    <define-gate name="NoTrip">
      <or>
        <and><basic-event name="SensorA"/><basic-event name="SensorB"/></and>
        <basic-event name="Power"/>
        <house-event name="Bypassed"/>
      </or>
    </define-gate>
    <define-gate name="NoRelief">
      <or><basic-event name="ReliefValve"/><basic-event name="Power"/></or>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-house-event name="Bypassed"><constant value="false"/></define-house-event>
    <define-parameter name="sensor-rate"><float value="2e-5"/></define-parameter>
    <define-basic-event name="SensorA">
      <exponential><parameter name="sensor-rate"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="SensorB">
      <exponential><parameter name="sensor-rate"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="Power"><float value="1e-3"/></define-basic-event>
    <define-basic-event name="ReliefValve"><float value="0.01"/></define-basic-event>
    <define-basic-event name="DrainOpen"><float value="0.05"/></define-basic-event>
  </model-data>
</opsa-mef>

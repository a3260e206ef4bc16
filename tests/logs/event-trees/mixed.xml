<opsa-mef>
  <define-initiating-event name="Leak" event-tree="Ignition"/>
  <define-initiating-event name="Surge" event-tree="Breaker"/>
  <define-event-tree name="Ignition">
    <define-functional-event name="Early"/>
    <define-functional-event name="Late"/>
    <define-sequence name="Fire"/>
    <define-sequence name="Dispersed"/>
    <initial-state>
      <fork functional-event="Early">
        <path state="yes">
          <collect-expression><float value="0.1"/></collect-expression>
          <sequence name="Fire"/>
        </path>
        <path state="no">
          <collect-expression><float value="0.9"/></collect-expression>
          <fork functional-event="Late">
            <path state="yes">
              <collect-expression><parameter name="late"/></collect-expression>
              <sequence name="Fire"/>
            </path>
            <path state="no">
              <collect-expression><sub><int value="1"/><parameter name="late"/></sub></collect-expression>
              <sequence name="Dispersed"/>
            </path>
          </fork>
        </path>
      </fork>
    </initial-state>
  </define-event-tree>
  <define-event-tree name="Breaker">
    <define-functional-event name="Opens"/>
    <define-sequence name="Cleared"/>
    <define-sequence name="Burnt"/>
    <define-sequence name="Same"/>
    <define-sequence name="Never"/>
    <define-sequence name="Always"/>
    <initial-state>
      <fork functional-event="Opens">
        <path state="yes">
          <collect-formula><not><basic-event name="Stuck"/></not></collect-formula>
          <sequence name="Cleared"/>
        </path>
        <path state="no">
          <collect-formula><basic-event name="Stuck"/></collect-formula>
          <sequence name="Burnt"/>
        </path>
        <path state="again">
          <collect-formula><basic-event name="Stuck"/></collect-formula>
          <sequence name="Same"/>
        </path>
        <path state="never">
          <collect-formula><constant value="false"/></collect-formula>
          <sequence name="Never"/>
        </path>
        <path state="always"><sequence name="Always"/></path>
      </fork>
    </initial-state>
  </define-event-tree>
  <model-data>
    <define-parameter name="late">
      <exponential><float value="0.01"/><system-mission-time/></exponential>
    </define-parameter>
    <define-basic-event name="Stuck"><float value="0.02"/></define-basic-event>
  </model-data>
</opsa-mef>

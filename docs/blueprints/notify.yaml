blueprint:
  name: "oledbot: notify on this trigger"
  description: Interrupts an oledbot display with a notification whenever a trigger fires.
  domain: automation
  homeassistant:
    min_version: 2024.12.0
  input:
    when:
      name: Trigger
      selector:
        trigger:
    message:
      name: Message
      description: Text, which may hold templates.
      selector:
        text:
          multiline: true
    title:
      name: Title
      default: ""
      selector:
        text:
    icon:
      name: Icon
      default: mdi:bell
      selector:
        icon:
    duration:
      name: Time on screen
      default:
        seconds: 10
      selector:
        duration:
    hold:
      name: Stay until dismissed
      default: false
      selector:
        boolean:
    wake:
      name: Show even if the display is switched off
      default: false
      selector:
        boolean:
    display:
      name: Display
      description: The display's name in oledbot, or "all".
      default: all
      selector:
        text:
    prefix:
      name: Topic prefix
      description: Change it only if oledbot's mqtt.prefix is set.
      default: oledbot
      selector:
        text:

mode: queued

variables:
  message: !input message
  title: !input title
  icon: !input icon
  duration: !input duration
  hold: !input hold
  wake: !input wake
  display: !input display
  prefix: !input prefix

triggers: !input when

actions:
  - action: mqtt.publish
    data:
      topic: "{{ prefix }}/{{ display }}/notify"
      payload: >-
        {#- Home Assistant turns a template's 21.50 into the number 21.5 before it gets here. The trigger may still have the spelling. -#}
        {%- macro as_written(text) -%}
          {%- set found = namespace(text=text) -%}
          {%- if text is number and text is not boolean and trigger is defined -%}
            {%- set state = trigger.get('to_state') -%}
            {%- set sources = [state.state, states(state.entity_id, rounded=True)] if state else [trigger.get('payload')] -%}
            {%- for source in sources | select('string') | select('match', '[+-]?(?!0\\d)\\d*\\.?\\d*$') | list | reverse -%}
              {%- if source | float(none) == text and ('.' in source) == (text is float) -%}
                {%- set found.text = source -%}
              {%- endif -%}
            {%- endfor -%}
          {%- endif -%}
          {{ found.text | string | replace('\u200b', '') }}
        {%- endmacro -%}
        {{ {'title': as_written(title), 'text': as_written(message), 'icon': icon,
            'duration': duration, 'hold': hold, 'wake': wake} | to_json }}

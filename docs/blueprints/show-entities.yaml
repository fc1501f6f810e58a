blueprint:
  name: "oledbot: show these entities"
  description: Keeps a page on an oledbot display up to date, with each entity's icon, name and state as a dashboard shows it.
  domain: automation
  homeassistant:
    min_version: 2024.12.0
  input:
    entities:
      name: Entities
      description: Each gets a row. Rows that do not fit on the panel take turns.
      selector:
        entity:
          multiple: true
    row_labels:
      name: Labels
      description: Your own labels, in the order of the entities. A row with none gets its entity's name, shortened.
      default: []
      selector:
        text:
          multiple: true
    display:
      name: Display
      description: The display's name in oledbot, or "all".
      default: all
      selector:
        text:
    page:
      name: Page
      description: A name for the page, with no /, + or #. Give each automation its own.
      default: entities
      selector:
        text:
    title:
      name: Title
      default: ""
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
  entities: !input entities
  row_labels: !input row_labels
  display: !input display
  page: !input page
  title: !input title
  prefix: !input prefix
  # Icons go by domain.device_class, then by device class, then by domain. All are built into oledbot.
  icons:
    apparent_power: flash
    aqi: air-filter
    atmospheric_pressure: gauge
    automation: robot
    battery: battery-unknown
    button: hand
    calendar: calendar
    camera: video
    carbon_dioxide: co2
    carbon_monoxide: co
    climate: thermostat
    current: current-ac
    data_rate: lan
    data_size: harddisk
    date: calendar
    datetime: clock
    device_tracker: map-marker
    distance: map-marker
    door: {"on": door-open, "off": door, open: door-open, closed: door}
    duration: timer
    energy: flash
    energy_storage: flash
    event: bell
    fan: {"on": fan, "off": fan-off}
    frequency: sine-wave
    gas: gas
    humidifier: water-percent
    humidity: water
    illuminance: brightness
    input_boolean: {"on": toggle-switch, "off": toggle-switch-off}
    input_button: hand
    input_datetime: clock
    light: {"on": lightbulb-on, "off": lightbulb-off}
    media_player: music
    moisture: water
    motion: walk
    occupancy: {"on": home, "off": home-outline}
    outlet: {"on": power-plug, "off": power-plug-off}
    person: account
    pm1: air-filter
    pm10: air-filter
    pm25: air-filter
    power: flash
    precipitation: rainy
    precipitation_intensity: rainy
    presence: {"on": home, "off": home-outline}
    pressure: gauge
    signal_strength: signal
    siren: siren
    smoke: smoke-detector
    sound: volume
    sound_pressure: volume
    speed: speedometer
    sun: {above_horizon: sun, below_horizon: moon}
    switch: {"on": toggle-switch, "off": toggle-switch-off}
    temperature: thermometer
    time: clock
    timer: timer
    timestamp: clock
    tv: television
    update: update
    vacuum: robot-vacuum
    vibration: vibrate
    volatile_organic_compounds: air-filter
    volatile_organic_compounds_parts: air-filter
    voltage: sine-wave
    water: water
    water_heater: thermometer
    wind_speed: wind
    window: {"on": window-open, "off": window, open: window-open, closed: window}
    zone: map-marker
    alarm_control_panel:
      {disarmed: shield-off, armed_home: shield-home, armed_away: shield-lock, armed_night: shield-moon, armed_vacation: shield-lock,
       armed_custom_bypass: shield, triggered: bell-ring}
    binary_sensor.battery: {"on": battery-low, "off": battery}
    binary_sensor.battery_charging: {"on": battery-charging, "off": power-plug-off}
    binary_sensor.cold: snowflake
    binary_sensor.connectivity: {"on": lan-connect, "off": lan-disconnect}
    binary_sensor.garage_door: {"on": garage-open, "off": garage}
    binary_sensor.heat: fire
    binary_sensor.lock: {"on": lock-open, "off": lock}
    binary_sensor.moisture: {"on": water-leak, "off": water-off}
    binary_sensor.opening: {"on": door-open, "off": door}
    binary_sensor.plug: {"on": power-plug, "off": power-plug-off}
    binary_sensor.problem: {"on": alert-circle, "off": check-circle}
    binary_sensor.running: {"on": play, "off": stop}
    binary_sensor.safety: {"on": alert-circle, "off": check-circle}
    binary_sensor.tamper: {"on": alert-circle, "off": check-circle}
    binary_sensor: {"on": check-circle, "off": circle-outline}
    cover.garage: {open: garage-open, closed: garage, opening: arrow-up, closing: arrow-down}
    cover: {open: blinds-open, closed: blinds, opening: arrow-up, closing: arrow-down}
    lock: {locked: lock, unlocked: lock-open, open: lock-open, jammed: lock-alert}
    weather:
      {clear-night: clear-night, cloudy: cloudy, exceptional: exceptional, fog: fog, hail: hail, lightning: lightning,
       lightning-rainy: lightning-rainy, partlycloudy: partlycloudy, pouring: pouring, rainy: rainy, snowy: snowy,
       snowy-rainy: snowy-rainy, sunny: sunny, windy: windy, windy-variant: windy-variant}

triggers:
  - trigger: state
    entity_id: !input entities
  - trigger: homeassistant
    event: start
  - trigger: event
    event_type: automation_reloaded
  # The page has a lifetime, so that it goes if Home Assistant stops. This renews it.
  - trigger: time_pattern
    minutes: /5

actions:
  - action: mqtt.publish
    data:
      topic: "{{ prefix }}/{{ display }}/page/{{ page }}"
      retain: true
      payload: >-
        {%- set ids = [entities] if entities is string else entities -%}
        {%- set own_labels = [row_labels] if row_labels is string else row_labels or [] -%}

        {%- macro full_name(entity) -%}
          {{ state_attr(entity, 'friendly_name') or entity }}
        {%- endmacro -%}

        {#- The name without the words that begin every row's, or without the one device that has several rows. -#}
        {%- macro short_name(entity) -%}
          {%- set name = full_name(entity).split() | join(' ') -%}
          {%- set shared = namespace(words=name.split() if ids | length > 1 else [], devices=[]) -%}
          {%- for other in ids -%}
            {%- for _ in shared.words if full_name(other).split()[:shared.words | length] != shared.words -%}
              {%- set shared.words = shared.words[:-1] -%}
            {%- endfor -%}
            {%- set shared.devices = shared.devices + [device_id(other)] -%}
          {%- endfor -%}
          {%- set repeated = namespace(devices=[]) -%}
          {%- for device in shared.devices | select | unique if shared.devices.count(device) > 1 -%}
            {%- set repeated.devices = repeated.devices + [device] -%}
          {%- endfor -%}
          {%- set start = shared.words | join(' ') -%}
          {%- if not start and repeated.devices == [device_id(entity)] -%}
            {%- set start = device_attr(entity, 'name_by_user') or device_attr(entity, 'name') or '' -%}
          {%- endif -%}
          {%- set rest = name[start | length + 1:] if name.startswith(start ~ ' ') else '' -%}
          {{ rest if rest[:1].isalpha() else name }}
        {%- endmacro -%}

        {#- For a number that has no display precision, such as 21.456789 or 5.551115123125783e-17. -#}
        {%- macro tidy(number, measured) -%}
          {%- if number | abs < 1e-9 -%}
            0
          {%- else -%}
            {%- set digits = 9 if not measured else 2 if number | abs >= 1 else 3 - ('%e' | format(number)).split('e')[1] | int -%}
            {{ ('%.*f' | format(digits, number)).rstrip('0').rstrip('.') }}
          {%- endif -%}
        {%- endmacro -%}

        {%- macro local_time(moment) -%}
          {{ moment.strftime('%H:%M' if moment.date() == now().date() else '%d %b %H:%M' if moment.year == now().year else '%d %b %Y') }}
        {%- endmacro -%}

        {%- macro value(entity) -%}
          {%- set state = states(entity) -%}
          {%- set unit = state_attr(entity, 'unit_of_measurement') or '' -%}
          {%- set shown = states(entity, rounded=True) -%}
          {%- if state in ['unknown', 'unavailable', ''] or unit and state in ['None', 'nan'] -%}
            --
          {%- elif state is match('\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d') and as_datetime(state, none) -%}
            {{ local_time(as_local(as_datetime(state))) }}
          {%- elif unit or is_number(state) and state_translated(entity) == state and entity.split('.')[0] in ['sensor', 'number', 'input_number'] -%}
            {%- if shown == state and state is match('-?(\\d+\\.\\d{5,}|\\d(\\.\\d+)?e-\\d+)$') -%}
              {%- set shown = tidy(state | float, unit not in ['', '°']) -%}
            {%- endif -%}
            {{ shown }}{{ '' if unit[:1] in ['', '%', '°'] else ' ' }}{{ unit }}
          {%- else -%}
            {{ state_translated(entity) }}
          {%- endif -%}
        {%- endmacro -%}

        {%- macro usual_icon(entity) -%}
          {%- set state = states(entity) -%}
          {%- set domain = entity.split('.')[0] -%}
          {%- set kind = state_attr(entity, 'device_class') or '' -%}
          {%- set icon = icons.get(domain ~ '.' ~ kind) or icons.get(kind) or icons.get(domain, '') -%}
          {%- if kind == 'battery' and is_number(state) -%}
            battery-{{ ([0, (state | float / 10 + 0.5) | int * 10, 100] | sort)[1] }}
          {%- elif icon is mapping -%}
            {#- An open door or a locked lock would claim a state that is not known. -#}
            {{ icon.get(state, 'help' if state in ['unknown', 'unavailable'] else 'timer-sand') }}
          {%- else -%}
            {{ icon }}
          {%- endif -%}
        {%- endmacro -%}

        {%- set card = namespace(rows=[]) -%}
        {%- for entity in ids -%}
          {%- set own = own_labels[loop.index0] if loop.index0 < own_labels | length else none -%}
          {%- set card.rows = card.rows + [{
            'icon': state_attr(entity, 'icon') or usual_icon(entity),
            'label': short_name(entity) if own in [none, ''] else own | string,
            'value': value(entity)}] -%}
        {%- endfor -%}
        {{ {'title': title | string, 'rows': card.rows, 'lifetime': '11m', 'expires': now().timestamp() | int + 660} | to_json }}

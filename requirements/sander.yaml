system: sander
title: Oscillating sander

requirements:
  - id: 1
    name: Swing
    text: The pad shall swing through 3° to 3.5° in all.
    source: The exercise gives no figures
    assumed: true
    satisfied_by: [Eccentric, Arm]
    verify:
      model: models.sander:pad_angle
      over:
        shaft_angle: 0 .. 360 deg
      measure: span
      within: 3 .. 3.5 deg

  - id: 2
    name: Pad speed
    text: The pad shall not turn faster than 60 rad/s, at any setting of the motor's speed.
    source: The exercise gives no figures
    assumed: true
    satisfied_by: [Eccentric, Arm]
    verify:
      model: models.sander:pad_speed
      over:
        shaft_angle: 0 .. 360 deg
        speed:
          value: 10000 .. 20000 rpm
          source: The exercise gives no figures
          assumed: true
      measure: peak
      at_most: 60 rad/s

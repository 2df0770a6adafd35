system: cutter
title: Fabric cutting head

requirements:
  - id: 1.2
    name: Cut the fabric
    text: The head shall cut a stack of fabric with a reciprocating blade.

  - id: 1.2.1
    name: Cutting quality
    text: The head shall cut evenly.

  - id: 1.2.1.1
    name: Cutting force
    text: The cutting force shall stay within ±10 % of its mean.
    source: CCP MP 2018
    satisfied_by: [Blade]
    verify:
      model: models.cutter:cutting_force_deviation
      at_most: 10 %

  - id: 1.2.2
    name: Blade motion
    text: The head shall drive the blade up and down through the fabric.

  - id: 1.2.2.2
    name: Shaking force
    text: The dynamic resultant of the head shall not exceed 40 N along z.
    source: CCP MP 2018
    satisfied_by: [Balance masses]
    verify:
      model: models.cutter:shaking_force_z
      over:
        crank_angle: 0 .. 360 deg
      measure: peak
      at_most: 40 N

  - id: 1.2.2.3
    name: Stroke
    text: The stroke of the blade shall exceed 20 mm.
    source: CCP MP 2018
    satisfied_by: [Slider-crank]
    verify:
      model: models.cutter:blade_position
      over:
        crank_angle: 0 .. 360 deg
      measure: span
      above: 20 mm

  - id: 1.2.2.4
    name: Blade speed
    text: The peak speed of the blade shall be 4 m/s, within 5 %.
    source: CCP MP 2018
    satisfied_by: [Slider-crank, Motor]
    verify:
      model: models.cutter:blade_velocity
      over:
        crank_angle: 0 .. 360 deg
      measure: peak
      within: 4 m/s ± 5 %

  - id: D1
    name: Sideways shaking
    text: The dynamic resultant of the head shall not exceed 40 N along x.
    derived_from: [1.2.2.2]
    rationale: Masses that cancel the shaking along z must not merely move it to x.
    source: The limit along z, taken over for x
    assumed: true
    satisfied_by: [Balance masses]
    verify:
      model: models.cutter:shaking_force_x
      over:
        crank_angle: 0 .. 360 deg
      measure: peak
      at_most: 40 N

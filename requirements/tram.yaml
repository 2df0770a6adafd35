system: tram
title: Tramway lifting column

requirements:
  - id: 1
    name: Lift a tram
    text: The columns shall lift a tram off the ground for maintenance.
    source: CCP PSI 2011

  - id: 1.1
    name: Fit the platform
    text: The column shall fit the tram's platform.

  - id: 1.2
    name: Vertical motion
    text: The column shall generate a vertical motion.

  - id: 1.2.1
    name: Height
    text: The column shall lift by 1700 mm.
    rationale: This checks the commanded profile; 1.2.3 checks that the drive follows it.
    source: CCP PSI 2011
    satisfied_by: [Screw and nut]
    verify:
      model: models.tram_column:lift_height
      at_least: 1700 mm

  - id: 1.2.2
    name: Load
    text: The column shall lift 8.2 t, with no more than 12 N·m from its motor.
    source: CCP PSI 2011; the motor's torque is assumed
    assumed: true
    satisfied_by: [Motor, Gears, Screw and nut]
    verify:
      model: models.tram_column:phase_torques
      output: starting
      given:
        load_mass: 8.2 t
      measure: peak
      at_most: 12 N*m

  - id: 1.2.3
    name: Speed
    text: The column shall lift at 10 mm/s, within 5 %, whatever its load.
    source: CCP PSI 2011; the 5 % is assumed
    assumed: true
    satisfied_by: [Motor, Speed controller]
    verify:
      model: models.tram:open_loop_speed
      over:
        load_torque: 0 .. 12 N*m
      within: 10 mm/s ± 5 %

  - id: 1.3
    name: Stability
    text: The column shall stand firm under its load.

  - id: 1.3.1
    name: Ground pressure
    text: The pressure on the ground shall not exceed 8 MPa.
    source: CCP PSI 2011
    satisfied_by: [Feet]
    verify:
      model: models.tram_column:ground_pressure
      given:
        foot_load: 60 kN
      at_most: 8 MPa

  - id: 9
    name: Acceleration phase
    text: The acceleration phase shall last at most 0.5 s.
    rationale: The phase is taken to end when the speed stays within 5 % of its final value.
    source: CCP PSI 2011
    satisfied_by: [Motor, Speed controller]
    verify:
      model: models.tram_settling:open_loop_settling_time
      at_most: 0.5 s
      evaluations: 200 # each one is a simulation

  - id: D1
    name: Stable loop
    text: The speed loop shall be stable.
    derived_from: [1.2.3]
    applies_to: [pi]
    rationale: An unstable loop never reaches the steady speed that 1.2.3, D2 and D3 speak of.
    satisfied_by: [Speed controller]
    verify:
      model: models.tram:stability_ratio
      above: 1

  - id: D2
    name: No static error
    text: With no load, the speed loop shall settle on 10 mm/s.
    derived_from: [1.2.3]
    applies_to: [pi]
    source: CCP PSI 2011 asks for no error; 0.01 mm/s stands for none
    assumed: true
    satisfied_by: [Speed controller]
    verify:
      model: models.tram:regulated_speed
      given:
        load_torque: 0 N*m
      within: 10 ± 0.01 mm/s

  - id: D3
    name: Load rejection
    text: The load shall not change the speed on which the loop settles.
    derived_from: [1.2.3]
    applies_to: [pi]
    source: CCP PSI 2011 asks for no change; 0.01 mm/s stands for none
    assumed: true
    satisfied_by: [Speed controller]
    verify:
      model: models.tram:regulated_speed
      over:
        load_torque: 0 .. 12 N*m
      measure: span
      at_most: 0.01 mm/s

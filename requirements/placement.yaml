system: placement
title: Ball-screw axis of a component placer

requirements:
  - id: 1
    name: Pick and place
    text: The machine shall pick up a component and place it on the circuit board.
    source: E3A PSI 2011

  - id: 1.1
    name: Grip
    text: The head shall grip the component.

  - id: 1.2
    name: Move along x
    text: The head shall move the component along x.

  - id: 1.3
    name: Move along y
    text: The head shall move the component along y.
    satisfied_by: [Ball screw, Guide]

  - id: 1.4
    name: Move along z
    text: The head shall move the component along z.

  - id: 6
    name: Acceleration
    text: The axis shall accelerate at 4 m/s².
    refines: [1.3]
    source: E3A PSI 2011
    verify:
      model: models.placement:peak_acceleration
      given:
        moving_mass: 20 kg
      at_least: 4 m/s^2

  - id: 7
    name: Moving mass
    text: The axis shall move a mass of 20 kg.
    refines: [1.3]
    source: E3A PSI 2011
    verify:
      model: models.placement:mass_capacity
      given:
        acceleration: 4 m/s^2
      at_least: 20 kg

  - id: D1
    name: Motor torque
    text: The axis shall need no more than the motor's peak torque, 21.2 N·m.
    parent: 1.3
    derived_from: [6, 7]
    satisfied_by: [Motor, Ball screw]
    verify:
      model: models.placement:motor_torque
      given:
        acceleration: 4 m/s^2
        moving_mass: 20 kg
      at_most: 21.2 N*m

  - id: D2
    name: Critical speed
    text: The screw shall stay below its critical speed when the carriage moves at 0.8 m/s.
    parent: 1.3
    derived_from: [6]
    rationale: Stated on the carriage's speed, the limit holds for a screw of any pitch.
    source: The working speed is that of a 0.2 s run-up at 4 m/s²
    assumed: true
    satisfied_by: [Ball screw]
    verify:
      model: models.placement:critical_carriage_speed
      above: 0.8 m/s

  - id: D3
    name: Motor speed
    text: The axis shall need no more than the motor's top speed, 6000 rpm.
    parent: 1.3
    derived_from: [6]
    satisfied_by: [Motor, Ball screw]
    verify:
      model: models.placement:screw_speed
      given:
        carriage_speed:
          value: 0.8 m/s
          source: A 0.2 s run-up at 4 m/s²
          assumed: true
      at_most: 6000 rpm

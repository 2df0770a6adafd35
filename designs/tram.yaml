# Values with no source of their own are those of CCP PSI 2011.
system: tram

designs:
  open-loop:
    description: A fixed voltage, chosen to give 10 mm/s with no load.
    gate: false
    parameters:
      voltage: 223.8 V

      resistance:
        value: 3 ohm ± 10 %
        source: CCP PSI 2011; the tolerance is assumed
        assumed: true
      inductance: 0.03 H
      motor_constant:
        value: 1.4 N*m/A ± 10 %
        source: CCP PSI 2011; the tolerance is assumed
        assumed: true
      motor_inertia:
        value: 0.02 kg*m^2 ± 10 %
        source: CCP PSI 2011; the tolerance is assumed
        assumed: true
      viscous_friction: 0.012 N*m*s

      drive_ratio:
        value: 6.36e-5 m/rad
        source: CCP PSI 2011, which goes on with this value; its gears and screw give 6.366e-5
      shaft_inertia: 10.5e-3 kg*m^2
      carriage_mass: 67 kg

      set_speed: 10 mm/s
      ramp_time: 0.5 s
      lift_time: 170.5 s

      foot_length: 600 mm
      foot_width: 200 mm
      load_position: 480 mm
      foot_position: 110 mm

  compensated:
    description: A fixed voltage, raised to give 10 mm/s under the full load.
    extends: open-loop
    gate: false
    parameters:
      voltage: 249.5 V

  pi:
    description: A proportional-integral controller sets the voltage from the measured speed.
    extends: open-loop
    models:
      models.tram:open_loop_speed: models.tram:regulated_speed
      models.tram_settling:open_loop_settling_time: models.tram_settling:regulated_settling_time
    parameters:
      controller_gain:
        value: 5000 V*s/m
        source: CCP PSI 2011 gives the controller's form, and no values
        assumed: true
      integral_time:
        value: 0.03 s
        source: CCP PSI 2011 gives the controller's form, and no values
        assumed: true

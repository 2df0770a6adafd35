system: ride
title: Caterpillar fairground ride

requirements:
  - id: 1
    name: Roll over spin
    text: Each wheel shall roll more than 8 times as fast as it spins on the track.
    rationale: Spin about the normal to the track scrubs the tyre.
    source: The exercise "La chenille"
    satisfied_by: [Arm, Wheel]
    verify:
      model: models.ride:roll_over_spin
      given:
        slope:
          value: -10 .. 10 deg
          source: The exercise works out flat ground alone
          assumed: true
      above: 8

name: no-repeats
description: Four maps at unrelated angles, so that no two pairs of pieces lie alike.
maps:
  - {ratio: 0.3, shift: [0, 0], rotation_deg: 10 * sqrt(2)}
  - {ratio: 0.3, shift: [0.7, 0], rotation_deg: 10 * sqrt(3)}
  - {ratio: 0.3, shift: [0, 0.7], rotation_deg: -10 * sqrt(5)}
  - {ratio: 0.3, shift: [0.7, 0.7], rotation_deg: 10 * pi}

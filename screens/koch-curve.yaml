name: koch-curve
description: The Koch curve from (0, 0) to (1, 0).
maps:
  - {ratio: 1/3, shift: [0, 0]}
  - {ratio: 1/3, shift: [1/3, 0], rotation_deg: 60}
  - {ratio: 1/3, shift: [1/2, sqrt(3)/6], rotation_deg: -60}
  - {ratio: 1/3, shift: [2/3, 0]}

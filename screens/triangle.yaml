name: triangle
description: The solid triangle with unit sides, as four quarters.
maps:
  - {ratio: 1/2, shift: [0, 0]}
  - {ratio: 1/2, shift: [1/2, 0]}
  - {ratio: 1/2, shift: [1/4, sqrt(3)/4]}
  - {ratio: 1/2, shift: [3/4, sqrt(3)/4], rotation_deg: 180}

name: cube
description: The unit cube, as eight octants.
maps:
  - {ratio: 1/2, shift: [0, 0, 0]}
  - {ratio: 1/2, shift: [0, 0, 1/2]}
  - {ratio: 1/2, shift: [0, 1/2, 0]}
  - {ratio: 1/2, shift: [0, 1/2, 1/2]}
  - {ratio: 1/2, shift: [1/2, 0, 0]}
  - {ratio: 1/2, shift: [1/2, 0, 1/2]}
  - {ratio: 1/2, shift: [1/2, 1/2, 0]}
  - {ratio: 1/2, shift: [1/2, 1/2, 1/2]}

name: cantor-cube
description: Eight pieces of ratio rho in the corners of the unit cube.
parameters: {rho: 1/3}
maps:
  - {ratio: rho, shift: [0, 0, 0]}
  - {ratio: rho, shift: [0, 0, 1 - rho]}
  - {ratio: rho, shift: [0, 1 - rho, 0]}
  - {ratio: rho, shift: [0, 1 - rho, 1 - rho]}
  - {ratio: rho, shift: [1 - rho, 0, 0]}
  - {ratio: rho, shift: [1 - rho, 0, 1 - rho]}
  - {ratio: rho, shift: [1 - rho, 1 - rho, 0]}
  - {ratio: rho, shift: [1 - rho, 1 - rho, 1 - rho]}

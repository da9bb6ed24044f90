name: cantor-dust
description: Four pieces of ratio rho in the corners of the unit square.
parameters: {rho: 1/3}
maps:
  - {ratio: rho, shift: [0, 1 - rho]}
  - {ratio: rho, shift: [1 - rho, 1 - rho]}
  - {ratio: rho, shift: [0, 0]}
  - {ratio: rho, shift: [1 - rho, 0]}

name: cantor-set
description: The Cantor set in [0, 1], with two pieces of ratio rho.
parameters: {rho: 1/3}
maps:
  - {ratio: rho, shift: [0]}
  - {ratio: rho, shift: [1 - rho]}

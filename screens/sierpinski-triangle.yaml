name: sierpinski-triangle
description: The Sierpinski triangle with unit sides.
parameters: {rho: 1/2}
maps:
  - {ratio: rho, shift: [0, 0]}
  - {ratio: rho, shift: [1 - rho, 0]}
  - {ratio: rho, shift: [(1 - rho)/2, (1 - rho)*sqrt(3)/2]}

name: triangle-dust
description: Three pieces of ratio rho in a triangle's corners, and one at its centre.
parameters: {rho: 0.41}
maps:
  - {ratio: rho, shift: [0, 0]}
  - {ratio: rho, shift: [1 - rho, 0]}
  - {ratio: rho, shift: [(1 - rho)/2, (1 - rho)*sqrt(3)/2]}
  - {ratio: rho, shift: [(1 - rho)/2, (1 - rho)/(2*sqrt(3))]}

name: sierpinski-carpet
description: The Sierpinski carpet in the unit square.
parameters: {rho: 1/3}
# Unlike 1 - rho, abs(3 - 3*rho)/3 rounds to 2/3 at the default.
maps:
  - {ratio: rho, shift: [0, 0]}
  - {ratio: rho, shift: [0, abs(3 - 3*rho)/6]}
  - {ratio: rho, shift: [0, abs(3 - 3*rho)/3]}
  - {ratio: rho, shift: [abs(3 - 3*rho)/6, 0]}
  - {ratio: rho, shift: [abs(3 - 3*rho)/6, abs(3 - 3*rho)/3]}
  - {ratio: rho, shift: [abs(3 - 3*rho)/3, 0]}
  - {ratio: rho, shift: [abs(3 - 3*rho)/3, abs(3 - 3*rho)/6]}
  - {ratio: rho, shift: [abs(3 - 3*rho)/3, abs(3 - 3*rho)/3]}

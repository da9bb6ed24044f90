name: sierpinski-triangle
description: The Sierpinski triangle with unit sides.
maps:
  - {ratio: 1/2, shift: [0, 0]}
  - {ratio: 1/2, shift: [1/2, 0]}
  - {ratio: 1/2, shift: [1/4, sqrt(3)/4]}

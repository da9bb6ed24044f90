name: sierpinski-tetrahedron
description: The Sierpinski tetrahedron with unit edges.
maps:
  - {ratio: 1/2, shift: [0, 0, 0]}
  - {ratio: 1/2, shift: [1/2, 0, 0]}
  - {ratio: 1/2, shift: [1/4, sqrt(3)/4, 0]}
  - {ratio: 1/2, shift: [1/4, sqrt(3)/12, sqrt(2/3)/2]}

name: vicsek
description: The Vicsek fractal, five pieces that touch at corners.
maps:
  - {ratio: 1/3, shift: [0, 2/3]}
  - {ratio: 1/3, shift: [2/3, 2/3]}
  - {ratio: 1/3, shift: [0, 0]}
  - {ratio: 1/3, shift: [2/3, 0]}
  - {ratio: 1/3, shift: [1/3, 1/3]}

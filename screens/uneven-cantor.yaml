name: uneven-cantor
description: A Cantor set in [0, 1] with pieces of ratios 1/2 and 1/4.
maps:
  - {ratio: 1/2, shift: [0]}
  - {ratio: 1/4, shift: [3/4]}

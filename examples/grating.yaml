name: grating
description: A Cantor grating 2 m wide, with a small piece between two larger ones.
parameters: {width: 2, side: 0.3, middle: 0.15}
maps:
  - {ratio: side, shift: [0]}
  - {ratio: middle, shift: [width * (1 - middle) / 2]}
  - {ratio: side, shift: [width * (1 - side)]}

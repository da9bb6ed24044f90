name: twisted-dust
description: Four pieces of two sizes, two of them turned.
maps:
  - {ratio: 1/4, shift: [0, 0]}
  - {ratio: 1/4, shift: [3/4, 0], rotation_deg: 90}
  - {ratio: 1/4, shift: [0, 3/4], rotation_deg: 90}
  - {ratio: 1/2, shift: [1/2, 1/2]}

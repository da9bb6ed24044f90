name: speckled-dust
description: A Cantor dust with a small fifth piece inside the hull of another.
maps:
  - {ratio: 1/3, shift: [0, 2/3]}
  - {ratio: 1/3, shift: [2/3, 2/3]}
  - {ratio: 1/3, shift: [0, 0]}
  - {ratio: 1/3, shift: [2/3, 0]}
  - {ratio: 1/27, shift: [4/27, 4/27]}

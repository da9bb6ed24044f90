name: interval
description: The interval [0, 1], as two halves.
maps:
  - {ratio: 1/2, shift: [0]}
  - {ratio: 1/2, shift: [1/2]}

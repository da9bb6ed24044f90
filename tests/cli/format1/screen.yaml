name: format-1-sample
description: Three pieces of two sizes, one turned and one reflected.
parameters: {a: 1/3}
maps:
  - {ratio: a, shift: [0, 0]}
  - {ratio: a, shift: [1, 0], rotation_deg: 90}
  - {ratio: 0.4, shift: [0.25, 1.25], reflect: true}

name: terdragon
description: The terdragon from (0, 0) to (1, 0).
maps:
  - {ratio: sqrt(1/3), shift: [0, 0], rotation_deg: 30}
  - {ratio: sqrt(1/3), shift: [1/2, sqrt(3)/6], rotation_deg: -90}
  - {ratio: sqrt(1/3), shift: [1/2, -sqrt(3)/6], rotation_deg: 30}

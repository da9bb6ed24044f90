name: heighway-dragon
description: The Heighway dragon from (0, 0) to (1, 0).
maps:
  - {ratio: sqrt(1/2), shift: [0, 0], rotation_deg: 45}
  - {ratio: sqrt(1/2), shift: [1, 0], rotation_deg: 135}

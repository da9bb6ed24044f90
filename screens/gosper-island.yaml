name: gosper-island
description: The Gosper island, as seven smaller ones.
maps:
  - {ratio: sqrt(1/7), shift: [0, 0], rotation_deg: atan(sqrt(3)/5)*180/pi}
  - {ratio: sqrt(1/7), shift: [9/14, -sqrt(3)/14], rotation_deg: atan(sqrt(3)/5)*180/pi}
  - {ratio: sqrt(1/7), shift: [3/7, 2*sqrt(3)/7], rotation_deg: atan(sqrt(3)/5)*180/pi}
  - {ratio: sqrt(1/7), shift: [-3/14, 5*sqrt(3)/14], rotation_deg: atan(sqrt(3)/5)*180/pi}
  - {ratio: sqrt(1/7), shift: [-9/14, sqrt(3)/14], rotation_deg: atan(sqrt(3)/5)*180/pi}
  - {ratio: sqrt(1/7), shift: [-3/7, -2*sqrt(3)/7], rotation_deg: atan(sqrt(3)/5)*180/pi}
  - {ratio: sqrt(1/7), shift: [3/14, -5*sqrt(3)/14], rotation_deg: atan(sqrt(3)/5)*180/pi}

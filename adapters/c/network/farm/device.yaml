format: 1
name: Example farm terminal
manufacturer: 1
terminal_id: 869338068657679
iccid: "89860412345678901234"
length_counts: unescaped
photo_interval: 10min
longitude: 116.397128
latitude: 39.916527
positions:
  - {longitude: 87.617733, latitude: 43.792818}
  - {longitude: -70.6483, latitude: -33.4569}
quantities:
  - {name: speed, values: [0, 12.5], tolerance: 0}
  - {name: heading, values: [359.9, 0], tolerance: 0}
  - {name: altitude, values: [-20.5, 1500], tolerance: 0}
  - {name: voltage, values: [24, 12], tolerance: 0}

format: 1
name: Example water-level station
frame: hex
station: "0012345678"
centre: 1
password: "1234"
class: H
functions: [0x2F, 0x30, 0x32, 0x33, 0x36, 0x37, 0x38, 0x40, 0x41, 0x45, 0x48, 0x49, 0x4A, 0x51]
work_mode: confirmed-report
annex_g: binding
response_timeout: 2s
keep_alive: 40s
report_interval: 60min
sampling_interval: 5min
elements: [Z, PJ, VT]
quantities:
  - {name: Z, values: [-0.75, 1.25], tolerance: 0}
  - {name: VT, values: [11.5, 12.6], tolerance: 0}
requests:
  # A day of water levels, every five minutes.
  - {function: 0x38, data: 24030100 24030200 0418 000005 3923}
writable: [clock, password, station, factory-reset]
writable_parameters:
  - {id: 0D, data: C0 03}

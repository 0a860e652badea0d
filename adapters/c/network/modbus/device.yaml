format: 1
name: Example Modbus TCP server
address: 17
functions: [1, 2, 3, 4, 5, 6, 8, 15, 16, 22, 23]
response_timeout: 50ms
turnaround_delay: 50ms
coils: [{start: 0, count: 2000, writable: true}]
discrete_inputs: [{start: 0, count: 2000}]
holding_registers: [{start: 0, count: 200, writable: true}]
input_registers: [{start: 0, count: 200}]
values:
  - {name: first input, table: input, start: 0, type: u16, min: 1000, max: 1000}
  - {name: last input, table: input, start: 199, type: u16, min: 1199, max: 1199}
connections: 4

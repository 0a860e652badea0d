format: 1
name: Example Modbus TCP server
address: 17
functions: [3, 6, 16]
connections: 4
response_timeout: 50ms
holding_registers: [{start: 0, count: 200, writable: true}]

# The clauses of the functions that a slave's device file does not list.
format: 1

applicability:
  - {when: not known or 1 in functions, declaration: &listed "functions: [{{ functions | join(', ') }}]", clause: [Modbus AP 6.1]}
  - {when: not known or 2 in functions, declaration: *listed, clause: [Modbus AP 6.2]}
  - {when: not known or 3 in functions, declaration: *listed, clause: [Modbus AP 6.3]}
  - {when: not known or 4 in functions, declaration: *listed, clause: [Modbus AP 6.4]}
  - {when: not known or 5 in functions, declaration: *listed, clause: [Modbus AP 6.5]}
  - {when: not known or 6 in functions, declaration: *listed, clause: [Modbus AP 6.6]}
  - {when: not known or 7 in functions, declaration: *listed, clause: [Modbus AP 6.7]}
  - {when: not known or 8 in functions, declaration: *listed, clause: [Modbus AP 6.8, Modbus AP 6.8 sub-functions 03 and 14]}
  - {when: not known or 11 in functions, declaration: *listed, clause: [Modbus AP 6.9]}
  - {when: not known or 12 in functions, declaration: *listed, clause: [Modbus AP 6.10]}
  - {when: not known or 15 in functions, declaration: *listed, clause: [Modbus AP 6.11]}
  - {when: not known or 16 in functions, declaration: *listed, clause: [Modbus AP 6.12]}
  - {when: not known or 17 in functions, declaration: *listed, clause: [Modbus AP 6.13]}
  - {when: not known or 20 in functions, declaration: *listed, clause: [Modbus AP 6.14]}
  - {when: not known or 21 in functions, declaration: *listed, clause: [Modbus AP 6.15]}
  - {when: not known or 22 in functions, declaration: *listed, clause: [Modbus AP 6.16]}
  - {when: not known or 23 in functions, declaration: *listed, clause: [Modbus AP 6.17]}
  - {when: not known or 24 in functions, declaration: *listed, clause: [Modbus AP 6.18]}
  - {when: not known or 43 in functions, declaration: *listed, clause: [Modbus AP 6.19, Modbus AP 6.20, Modbus AP 6.21]}

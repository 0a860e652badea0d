# A UART behind an inverting 5 V buffer. SDI-12 has one wire, so the port hears what it sends.
format: 1
links:
  main: {url: "serial:///dev/ttyUSB0?baud=1200&frame=7E1", latency: 2ms, echo: true}

# We are the CoAP server, with DTLS. On a bench, keep the key out of the file: `key: {env: STATION_KEY}`.
format: 1
links:
  main:
    url: udp-listen://127.0.0.1:5684
    dtls: {identity: station-17, key: example-key, ciphers: TLS_PSK_WITH_AES_128_CCM_8}
actions:
  report: {prompt: Make the station send a report}
  register: {prompt: Restart the station so that it registers}

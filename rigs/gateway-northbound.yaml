# We are the platform's broker. Make the certificates with `wirecheck test-ca rigs/certificates --host 192.168.1.10`,
# and put that address of this computer in the URL: as it stands, only this computer can connect.
format: 1
links:
  main:
    url: tcp-listen://127.0.0.1:8883
    tls: {certificate: certificates/server.pem, key: certificates/server.key}
actions:
  publish-info: {prompt: Restart the gateway so that it publishes its information}
  publish-warning: {prompt: Cause a warning on the gateway}

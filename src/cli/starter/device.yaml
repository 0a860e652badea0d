# What the vendor claims of this device. The suite reads each key as `device.KEY`.
format: 1
name: My device
address: 1
response_timeout: 500ms

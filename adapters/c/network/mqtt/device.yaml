format: 1
name: Example MQTT client
client_id: meter17
username: lab
password: example-password
keep_alive: 60s
give_up_after: 10s

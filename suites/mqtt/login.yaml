# The login of a plain MQTT client. Other standards have their own.
format: 1
include: broker.yaml

cases:
  - id: declared-login
    title: Logs in with the client id, user name and password of its device file
    title_zh: 使用设备文件声明的客户端标识、用户名和密码登录
    clause: MQTT 3.1.3
    requires: {that: device.client_id or device.username or device.password, message: the device file declares no login}
    catches: [wrong-password, password-alone]
    steps:
      - use: join
      - for_each: [client_id, username]
        steps:
          - assert: {that: "device[item] in [none, hello[item] | default(none)]", message: "the {{ item | replace('_', ' ') | words }} is {{ hello[item] | default('missing' | words) }}; the device file says {{ device[item] }}"}
      - assert:
          that: device.password is none or hello.password | default('') == device.password | hex
          message: the password is not the declared one
      - wait: "{{ settle }}"

# What captures of MQTT show, also of SL/T 812.1 over it.
"a PUBLISH without DUP has the identifier {a}, which is still unacknowledged": "未置 DUP 的 PUBLISH 使用了尚未被确认的报文标识符{a}"
"it sent PUBREL for the message {a} before its PUBREC": "未收到 PUBREC 即发送了消息{a}的 PUBREL"
"it sent {=a} for the message {b} before that for {c}; they must keep their order": "消息{b}的{a}先于消息{c}的发出；应保持顺序"
"the payload on {=a} is not a message body with that address; see the device keys `payload` and `frame`": "主题{a}上的负载不是含该地址的报文正文；参见设备文件的 `payload` 和 `frame`"
it answered a query twice, which was delivered twice at QoS 2: 对以 QoS 2 重复送达的查询应答了两次

# What captures of a substation's gateway and sensors show.
"the password is not the HMAC-SHA256 of the secret with the key {=a}, with `password_encoding: {b}`": "按 `password_encoding: {b}`，Password 不是以{a}为密钥对 secret 计算的 HMAC-SHA256"
it has subscribed to nothing in a new session; expected its cmd and data topics: 在新会话中未订阅任何主题，应订阅本设备的 cmd 和 data 主题
"the timestamp {a} is in the future, by the UTC hour {=b} of its login": "按登录时的 UTC 小时{b}推算，时间戳{a}晚于当前时间"
"its messages keep the timestamp {a} for longer than clock_tolerance": "消息的时间戳保持为{a}，持续时间超过 clock_tolerance"
"it sends responses, which only a gateway does; if these are the gateway's frames, say so with `--channel`": "发送了只有网关才发送的响应报文；若这些是网关的报文，请用 `--channel` 指明"
"an alarm and a report have the types {a} in different orders; they must be the same": "告警报文与监测数据中参量类型{a}的顺序不同，应一致"
"SSEQ {a}, PSEQ {b} is followed by SSEQ {c}, PSEQ {d}, flagged {e}; expected the next fragment of the unit": "SSEQ {a}、PSEQ {b}之后为 SSEQ {c}、PSEQ {d}，标志为{e}；应为该单元的下一分片"

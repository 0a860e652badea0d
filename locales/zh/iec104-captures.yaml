# What captures of IEC 60870-5-104 show.
"it confirmed STOPDT with {a} I frames unacknowledged": "尚有{a}个 I 帧未被确认即确认了 STOPDT"
it terminated an interrogation that it had not confirmed: 未确认召唤即发送了激活终止
"interrogated data have the common address {a}, which was not interrogated": "响应召唤的数据的公共地址为{a}，而该地址未被召唤"
it accepted an interrogation whose cause was not an activation; expected a refusal: 接受了传送原因不是激活的召唤，应予拒绝
"it refused a clock synchronisation; a station that takes none has `clock_sync: false`": "拒绝了时钟同步；不支持时钟同步的被控站应填 `clock_sync: false`"
"it has not interrogated the station since STARTDT; a device that does not has `interrogates: false`": "STARTDT 之后未发起召唤；不自动召唤的设备应填 `interrogates: false`"
"the interrogation has the object address {a} and the qualifier {b}; expected 0, and 20 to 36": "召唤的信息对象地址为{a}，限定词为{b}；应分别为 0 和 20 至 36"

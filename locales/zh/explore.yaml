# What `explore` finds, whatever the protocol.

the suspect is the last sequence: 疑似由最后一个序列引起
"It did not come back within {recovery}; with a `power-cycle` action in the rig, exploring goes on by itself": "设备未在{recovery}内恢复；若测试台有 `power-cycle` 动作，探索可自动继续"
"the device never answered: nothing came on {=url}; check its power, the wiring, the link's settings and its address": "设备始终无响应：{url}上未收到任何内容；请检查设备电源、接线、链路参数和设备地址"
Goes on answering, whatever it is sent: 无论收到什么都继续响应
stops the device: 导致设备停止响应
"It came back {how}": "设备{how}恢复"
"seen {a} time(s)": "出现{a}次"
"also seen, but not again when sent again: {a}": "还出现过，但重新发送时未再现：{a}"
It did not come again when the same was sent again, so the line may be to blame: 重新发送相同内容时未再现，可能是线路的问题
"{=a} cannot be explored": "{a}不支持随机探索"
"there are models only for {=suites}; `wirecheck run` runs any suite": "只有{suites}有模型；`wirecheck run` 可运行任何测试集"
"Is explored to the end: {exchanges} exchanges from seed {a}": "探索完整结束：种子{a}，共交互{exchanges}次"
"{a}, explored": "{a}（随机探索）"
"{undecided} of {a} sequences were undecided: {why}": "{a}个序列中有{undecided}个无法判定：{why}"
Is left as it was found: 设备已恢复原状
nothing was written, so no write was tried; that takes --allow-writes: 未写入任何内容，因此未测试写操作；如需测试请加 --allow-writes
"this could not be put back: {a}": "以下内容未能恢复：{a}"
"the device may not be as it was, since {a}": "设备可能未恢复原状，因为{a}"
"broken: {a}": "不符合：{a}"
Sends nothing unasked: 不主动发送任何内容
"the device sent {a}, which was not asked for": "设备未经请求发送了{a}"
Takes a new connection after one that was closed: 连接关闭后能接受新的连接
"Does not answer {a}": "不响应{a}"
"answered {a} with {b}": "对{a}响应了{b}"
"no answer within {timeout}": "{timeout}内无响应"
"{id} ({times} time(s))": "{id}（{times}次）"

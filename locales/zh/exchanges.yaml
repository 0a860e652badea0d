# Requests and their answers: the rules about them, and what `analyze` counts.

"{reason} (in {broken} of {count} answer)": "{reason}（{count}个响应中有{broken}个如此）"
"{reason} (in {broken} of {count} answers)": "{reason}（{count}个响应中有{broken}个如此）"
"{reason} (for {broken} of {count} request)": "{reason}（{count}个请求中有{broken}个如此）"
"{reason} (for {broken} of {count} requests)": "{reason}（{count}个请求中有{broken}个如此）"
"judged on {count} answers": "已判定{count}个响应"
"judged on {count} requests": "已判定{count}个请求"
no answer came without a request: 没有出现无请求的响应
the device got no request that this rule concerns: 设备没有收到与本规则有关的请求
the device sent no answer that this rule concerns: 设备没有发送与本规则有关的响应
the capture has no frame of this device's: 捕获文件中没有该设备的帧
A line that the log has lost would explain that: 日志丢失一行也会造成这种现象
no answer came before the next request: 直到下一请求发出仍无响应
"a request got no answer, but the next came within {waited}, and the timeout is {timeout}": "有请求未得到响应，但下一请求在{waited}内即已发出，而超时时间为{timeout}"
as in the request: 即与请求一致

"it looks like {others}, and not like {protocol}": "其内容像是{others}，而不像{protocol}"
"give --protocol {name}": "请指定 --protocol {name}"
"taken as --protocol {name}": "按 --protocol {name} 处理"
it fits no built-in protocol: 其内容不符合任何内置协议
"it could be {protocols}": "其内容可能是{protocols}"
"name one with --protocol; `raw` with --list shows the bytes": "请用 --protocol 指定协议；`raw` 加 --list 可查看字节"
"each line before `{tag}`": "每行取 `{tag}` 之前的部分"

Every requirement of the suites is judged: 套件的全部要求均已判定
Every station that is asked is heard: 每个被请求的站均有响应
"{suite}: not judged are {cases} scripted cases, and {clauses} of {all} clauses": "{suite}：{cases}个脚本用例及{all}项条款中的{clauses}项未判定"
"no answer ever came from {stations}. If a device should be there, state its address with --set or --device": "{stations}始终没有响应。如该处应有设备，请用 --set 或 --device 指定其地址"
exchanges that the traffic leaves in doubt, not judged: 根据通信数据无法确定配对的请求和响应，未判定
"frames of the {role}, not judged": "{role}的帧，未判定"
damaged frames that answer no request and have no known address, not judged: 不对应任何请求且地址未知的损坏帧，未判定
"{summary}, from the {role}, not judged: {count}": "{role}发出的{summary}，未判定：{count}"

"answered by {frame}": "由{frame}响应"
"refused by {frame}": "由{frame}拒绝"
"answers {frame}": "响应{frame}"
"after {time}": "历时{time}"
answers no request: 不对应任何请求
an earlier frame: 较早的帧
"the frame at {seconds} s": "{seconds} s 处的帧"

Requests and answers: 请求与响应
"Station [station]": 站
"Requests [requests]": 请求
"Answered [answered]": 正常响应
"Refused [refused]": 被拒绝
"Damaged [damaged]": 响应损坏
"Unanswered [unanswered]": 无响应
"Median [median]": 中位数
"From the start of the capture on, each bar counts the requests of one period. The dot below it is their worst response time.": 自捕获开始起，每根柱表示一个时段内的请求数，其下方的点为该时段最长的响应时间。
"and {count} more stations, in the JSON and HTML reports": "另有{count}个站，见 JSON 和 HTML 报告"

it answered although no request was waiting for an answer: 没有等待响应的请求，设备却作出了响应
it answered a request whose checksum or parity is wrong; it must stay silent: 设备响应了校验码或奇偶校验错误的请求；应保持静默

"{reason} (on {broken} of {count} connection)": "{reason}（{count}个连接中有{broken}个如此）"
"{reason} (on {broken} of {count} connections)": "{reason}（{count}个连接中有{broken}个如此）"
"judged on {count} connections": "已判定{count}个连接"
no connection was closed that this rule concerns: 没有与本规则有关的连接被关闭
a log does not show where a connection ends: 日志中看不出连接在何处结束
the silence before the close: 连接关闭之前的静默时间

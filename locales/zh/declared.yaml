# Frames and simulators that a file declares.

# A frame
Sends only frames that are as declared: 所发各帧均与声明的帧格式一致
nothing says where the frame ends: 无法确定帧在何处结束
"nothing in the frame says where `{name}` ends": "无法由帧的内容确定 `{name}` 在何处结束"
"byte {at} is {=a}, which must be escaped or begin an escape": "字节{at}为{a}，该值应被转义或作为转义序列的开头"
"`{name}` has {a} bytes; the most is {most}": "`{name}` 有{a}个字节，最多为{most}个"
"`{name}` is {=shown}, which is no number of the type {=kind}": "`{name}` 为{shown}，不是{kind}类型的数"
"`{name}` fits none of its cases": "`{name}` 不符合任何一种变体"
"an item of `{name}` has no bytes": "`{name}` 的某一项不含任何字节"
"the frame has more than the limit of {a} parts": "帧的组成部分超过上限{a}个"
"the frame is past the limit of {a} parts or 16 MiB": "帧超过上限：{a}个部分或 16 MiB"
"{number} does not fit {a} bit(s)": "{number}无法用{a}位表示"
"`{name}` is no field: give those that it holds": "`{name}` 不是字段：请给出其中的各个字段"
it takes a map of its fields: 应为由其各字段组成的映射
"it takes {a} item(s), not {b}": "应有{a}项，而不是{b}项"

# A declaration
"no part of an escaped frame is called `escape`": "有转义的帧中，任何部分都不能叫 `escape`"
"`bytes` gives for each byte the two that are sent, like 7E: 7D 02": "`bytes` 给出每个字节转义后的两个字节，如 7E: 7D 02"
"`{key}` is empty": "`{key}` 为空"
a preamble and its mark are not escaped: 前导字节及其后的标志不参与转义
after the escaped parts comes a mark, or nothing: 转义的部分之后只能是标志，或者没有内容
an escape cannot be told from the end mark: 转义序列与结束标志无法区分
the byte that begins an escape must be escaped itself: 转义序列的首字节本身也须转义
the first byte of the end mark must be escaped: 结束标志的首字节须转义
the parts that are not escaped have a fixed size, and are in every frame: 不转义的部分须长度固定，且每帧都有
two bytes have one escape: 两个字节的转义序列相同
it takes whole-number fields that come earlier, and before any part that takes the rest: 只能引用在前的整数字段，且该字段须在占用剩余字节的部分之前
"nothing says where an item ends: give its open part a `size` or a length": "无法确定每一项在何处结束：请给其中不定长的部分加上 `size` 或长度字段"
"this part cannot ask for `{field}`": "该部分不能引用 `{field}`"
this part is longer than any frame: 该部分比任何帧都长
"`default` is more than `max`": "`default` 大于 `max`"
"`names` goes with a whole number": "`names` 只用于整数"
"`preamble` takes one byte": "`preamble` 为一个字节"
"`reversed` goes with bytes or text": "`reversed` 只用于 `bytes` 或 `text`"
"`size` goes with bytes, text, bcd, decimal or hex": "`size` 只用于 `bytes`、`text`、`bcd`、`decimal` 或 `hex`"
"`{name}` is no name for a value": "`{name}` 不能用作取值的名称"
"`{other}` has the same value": "与 `{other}` 的取值相同"
a checksum has the size that it needs: 校验码的长度由算法决定
"a checksum is bytes, or has the `type` hex or decimal": "校验码为字节，或其 `type` 为 `hex` 或 `decimal`"
"a width is from 1 to 64, or `flag`": "位宽为 1 至 64，或 `flag`"
"bits take `mark` or `counts`, not both": "位字段不能同时有 `mark` 和 `counts`"
"the type {=kind} takes a `size` of at most {most} bytes": "{kind}类型须给出 `size`，最多{most}字节"
"these bits come to {total}; they must fill from 1 to 8 whole bytes": "这些位共{total}位，应恰好占满 1 至 8 个字节"
"this checksum is too long for that `type`": "该校验码太长，不能用此 `type` 表示"
"`roles` takes two names: the end that speaks first, and the other": "`roles` 为两个名称：先发送的一方和另一方"
"`add` goes with a field, `parts` or `cases`": "`add` 只用于字段、`parts` 或 `cases`"
"`add` takes one byte in hex": "`add` 为一个十六进制字节"
"`{a}` goes with `{b}`": "`{a}` 只与 `{b}` 连用"
"`inline` goes with `parts` that come once": "`inline` 只用于不重复的 `parts`"
"`names`, `reversed` and `secret` go with a field": "`names`、`reversed` 和 `secret` 只用于字段"
"`repeat` goes with a field or with `parts`": "`repeat` 只用于字段或 `parts`"
"`repeat` takes `to-end`, a number, or an earlier whole-number field": "`repeat` 为 `to-end`、一个数，或在前的整数字段"
"a frame or a group has from 1 to {a} parts": "帧或组应有 1 至{a}个部分"
"a part takes `counts` or `checksum`, not both": "一个部分不能同时有 `counts` 和 `checksum`"
"a part takes exactly one of {keys}": "每个部分应有且只有以下之一：{keys}"
a preamble is the first part of a frame: 前导字节须是帧的第一个部分
after a preamble comes a mark that begins with another byte: 前导字节之后须是以其他字节开头的标志
"an earlier case has a value of `{key}` already": "`{key}` 中的取值已用于前面的变体"
"another part of the same frame or group is called `{name}`": "同一帧或组中已有名为 `{name}` 的部分"
"parts are nested deeper than the limit of {a}": "各部分的嵌套超过上限{a}层"
"the declaration has more than the limit of {a} parts": "声明中的部分超过上限{a}个"
"without `switch`, each case but the last begins with a mark, or bits with one": "没有 `switch` 时，除最后一种外的每种变体须以标志或含标志的位字段开头"
only a simulator has this step: 该步骤只能用于模拟器
"`bytes` is empty": "`bytes` 为空"
"`cases` is empty": "`cases` 为空"
"`max` goes with `preamble`": "`max` 只与 `preamble` 连用"
"`switch` goes with `cases`": "`switch` 只与 `cases` 连用"
"`else` goes with `switch`": "`else` 只与 `switch` 连用"
"write NAME: NUMBER": "请写成 名称: 数值"
"a part takes exactly one of `type`, `mark`, `checksum`, `preamble`, `bits`, `parts` and `cases`": "每个部分应有且只有以下之一：`type`、`mark`、`checksum`、`preamble`、`bits`、`parts` 和 `cases`"
"`signed` goes with a field that is no flag": "`signed` 只用于不是 flag 的字段"

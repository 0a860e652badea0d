# What a run may change on a device, and putting it back.
"This run may change, on {=bench}:": "本次测试可能改变 {bench} 上的以下内容："
"If the run is cut off, this puts back what it has changed:": "如果测试中断，可用以下命令恢复已改变的内容："
"When the device answers again, this puts back what is left changed:": "设备恢复应答后，可用以下命令恢复仍未还原的内容："
"The device may be left changed:": "被测设备可能未恢复原状："
"old value:": "原值："
"last read:": "最后读到："
"not put back:": "未恢复的原因："
"as it was found:": "已恢复原状："
"putting back first:": "先恢复："
Nothing is left changed.: 没有未恢复的改动。
"what the case {=id} changes": "用例 {id} 改变的内容"
"{place} could not be put back": "{place}未能恢复"
the run ended before it was put back: 测试在恢复之前已结束
it does not read as it did before: 读回的值与原值不同
the suite has no fragment that puts it back: 测试集中没有可恢复它的片段
an earlier change could not be put back: 此前的改动未能恢复
"the suite no longer has the case {=id}": "测试集中已没有用例 {id}"
"the old value cannot be written to the journal ({error}), so nothing more is changed": "无法将原值写入日志文件（{error}），因此不再改变任何内容"
"a case that has `keep` changes the device: give it `writes: true`": "含 `keep` 的用例会改变设备：请为其加上 `writes: true`"
"`keep` takes `read`, or `value` and `write`": "`keep` 需要 `read`，或同时给出 `value` 和 `write`"
"the fragment `{name}` saves no `found`": "片段 `{name}` 没有保存 `found`"
"an earlier run may have left the device on {=bench} changed: {place}": "此前的测试可能未将 {bench} 上的设备恢复原状：{place}"
"put it back first, with `{command}`; if that device is gone, delete the journal": "请先用 `{command}` 恢复；如果该设备已不在，请删除该日志文件"
"that run had {count} bench(es): give --rig for each, in order": "该次测试有{count}个测试台：请按顺序为每个测试台给出 --rig"
"the journal does not hold the secret `{key}`: give it again with --set": "日志文件不保存机密项 `{key}`：请用 --set 再次给出"
"to use it as it is now, name it with --device": "如要按现有内容使用，请用 --device 指明"
"the journal {=path} is not there, so these must be put back by hand": "找不到日志文件 {path}，以上内容须手动恢复"

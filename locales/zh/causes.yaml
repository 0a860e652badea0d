# Causes and baselines.
"not judged: {reason}": "未能判定：{reason}"
"{count} cause(s):": "共{count}个原因："
"seen in {count} case(s)": "见于{count}个用例"
"keeps {count} case(s) from being judged": "使{count}个用例无法判定"
"seen in {count} case(s), and keeps {blocked} from being judged": "见于{count}个用例，另使{blocked}个用例无法判定"
"Against the baseline:": "与基线相比："
"Against the baseline: nothing fails.": "与基线相比：没有不符合项。"
"known:": "已知："
"new:": "新增："
"no longer fails:": "不再出现："
the baseline: 基线文件
the baseline does not list it: 基线未列出该原因
the baseline does not list these cases under it: 基线未在该原因下列出这些用例
"it fails in another way, `{symptom}`": "不符合的方式不同：`{symptom}`"
"it misses its limit by {miss}; the bound is {bound}": "超出限值{miss}，基线允许{bound}"
"a `bound` takes a unit of time, like 50us": "`bound` 须带时间单位，如 50us"
"{=path} lists {count} cause(s); give each its reason": "{path} 列出了{count}个原因；请为每一项填写理由"
"these results are of only a part of a run, so entries and their reasons would be lost: name another file": "这些结果只是一次测试的一部分，会丢失已有的条目及其理由：请另选文件名"
"`independent` goes with `for_each`": "`independent` 须与 `for_each` 同用"
"name under `about`": "`about` 中的名称"
"an answer came after {delay}; if the device may take so long, raise the timeout in its device file": "响应在{delay}后才到达；若允许设备耗时这么久，请调大设备文件中的超时时间"

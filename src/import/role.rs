//! What a column can hold, and the headers that say so.

use strum::{Display, EnumString, VariantNames};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum Role {
    Address,
    /// The last address of a row that has several.
    End,
    Count,
    Table,
    Name,
    Type,
    Order,
    Scale,
    /// What the stored number is divided by.
    Divisor,
    /// How many of the stored number's digits follow the point.
    Decimals,
    /// What is added to the value.
    Offset,
    Unit,
    Range,
    Min,
    Max,
    Access,
    /// The address of the device that has the row.
    Slave,
}

/// The first that fits a header counts. `=` wants the whole header; otherwise it may stand anywhere in it.
const NAMES: &[(Option<Role>, &[&str])] = &[
    (Some(Role::Slave), &["=slave", "slaveid", "slaveaddr", "slaveno", "slavenum", "unitid", "deviceaddr", "serverid"]),
    (Some(Role::Slave), &["=从站", "=从机", "从机地址", "从站地址", "从机号", "设备地址", "站号"]),
    (None, &["slave", "=id", "default", "默认", "出厂"]),
    (Some(Role::Decimals), &["decimals", "decimalplace", "decimalpoint", "小数"]),
    (Some(Role::Offset), &["valueoffset", "=bias", "数值偏移", "偏置"]),
    (
        Some(Role::End),
        &["endaddr", "endreg", "addressend", "lastaddr", "lastreg", "=end", "=to", "结束地址", "终止地址"],
    ),
    (
        Some(Role::Table),
        &[
            "function",
            "=fc",
            "=table",
            "registertype",
            "regtype",
            "modbustype",
            "objecttype",
            "功能码",
            "寄存器类型",
            "地址类型",
        ],
    ),
    (
        Some(Role::Count),
        &[
            "numberof",
            "noof",
            "nrof",
            "=count",
            "registercount",
            "regcount",
            "quantity",
            "=qty",
            "length",
            "=len",
            "size",
            "=words",
            "=bytes",
            "=registers",
            "=regs",
            "个数",
            "数量",
            "长度",
            "字节数",
            "寄存器数",
            "字数",
        ],
    ),
    (Some(Role::Order), &["order", "endian", "swap", "字节序", "字序", "顺序", "大小端"]),
    (Some(Role::Name), &["name", "名称", "变量名", "参数名"]),
    (Some(Role::Min), &["=min", "minimum", "minvalue", "最小", "下限"]),
    (Some(Role::Max), &["=max", "maximum", "maxvalue", "最大", "上限"]),
    (Some(Role::Address), &["addr", "=adr", "adresse", "地址"]),
    (Some(Role::Divisor), &["gain", "divisor", "divider", "增益", "除数", "放大倍数"]),
    (
        Some(Role::Scale),
        &["scal", "multipl", "factor", "resolution", "coefficient", "系数", "倍率", "比例", "分辨率", "缩放", "精度"],
    ),
    (Some(Role::Access), &["access", "=rw", "readwrite", "writ", "permission", "读写", "权限", "属性"]),
    (Some(Role::Type), &["type", "format", "类型", "格式"]),
    (Some(Role::Unit), &["unit", "单位"]),
    (Some(Role::Range), &["range", "=values", "limits", "范围", "量程"]),
    (
        Some(Role::Name),
        &[
            "descr",
            "parameter",
            "variable",
            "signal",
            "label",
            "=item",
            "=point",
            "=tag",
            "content",
            "meaning",
            "参数",
            "描述",
            "说明",
            "含义",
            "内容",
            "定义",
            "数据项",
        ],
    ),
    (Some(Role::Address), &["register", "=reg", "offset", "=start", "=hex", "=dec", "寄存器", "偏移"]),
];

/// The role, and its place in [`NAMES`].
pub fn role_of(header: &str) -> Option<(Role, usize)> {
    let fits = |name: &&str| name.strip_prefix('=').map_or_else(|| header.contains(name), |whole| header == whole);
    let rank = NAMES.iter().position(|(_, names)| names.iter().any(fits)).filter(|_| header.chars().count() <= 32)?;
    Some((NAMES[rank].0?, rank))
}

//! Finding a table's header, and what each of its columns holds.

use std::str::FromStr;
use std::sync::Arc;

use strum::{Display, EnumString, VariantNames};

use super::Hints;
use super::address::{Table, Written};
use super::sheet::{Sheet, cleaned};
use crate::message::{Message, message};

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
    Unit,
    Range,
    Min,
    Max,
    Access,
}

/// The first that fits a header counts. `=` wants the whole header; otherwise it may stand anywhere in it.
const NAMES: &[(Option<Role>, &[&str])] = &[
    (None, &["slave", "unitid", "deviceaddr", "=id", "从机地址", "从站地址", "设备地址", "站号", "default", "默认"]),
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
    (Some(Role::Order), &["order", "endian", "字节序", "字序"]),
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

/// A `--column ROLE=HEADER`.
#[derive(Clone, Debug)]
pub struct Choice {
    role: Role,
    /// A header, a column's letter, or nothing for no column.
    column: String,
}

impl FromStr for Choice {
    type Err = Message;

    fn from_str(text: &str) -> Result<Self, Message> {
        let wrong = || {
            message!(
                "write ROLE=HEADER or ROLE=LETTER, where ROLE is one of {variants}",
                variants = Role::VARIANTS.join(", ")
            )
        };
        let (role, column) = text.split_once('=').ok_or_else(wrong)?;
        Ok(Self { role: role.trim().parse().map_err(|_| wrong())?, column: cleaned(column) })
    }
}

impl Choice {
    fn by_letter(&self) -> Option<usize> {
        let letters = self.column.as_bytes();
        let is_letter = (1..=2).contains(&letters.len()) && letters.iter().all(u8::is_ascii_uppercase);
        is_letter.then(|| letters.iter().fold(0, |sum, letter| sum * 26 + usize::from(letter - b'A') + 1) - 1)
    }

    fn among(&self, headers: &[String]) -> Option<usize> {
        let named =
            headers.iter().position(|header| !header.is_empty() && header.to_lowercase() == self.column.to_lowercase());
        named.or_else(|| self.by_letter())
    }
}

#[derive(Debug)]
pub struct Column {
    pub role: Role,
    index: usize,
    /// In lower case, without spaces and signs.
    pub header: String,
    /// As the table has it.
    pub title: String,
}

/// A row under a header.
pub struct Row<'a> {
    /// "row 7", with its sheet if there are several.
    pub place: Message,
    pub columns: Arc<[Column]>,
    cells: &'a [String],
    /// What the last title, or else the sheet's name, says.
    pub titled: Option<Table>,
}

impl Row<'_> {
    pub fn cell(&self, column: &Column) -> &str {
        self.cells.get(column.index).map_or("", String::as_str)
    }

    /// The cells of a role that are not empty, with their columns.
    pub fn all(&self, role: Role) -> impl Iterator<Item = (&Column, &str)> {
        let columns = self.columns.iter().filter(move |column| column.role == role);
        columns.map(|column| (column, self.cell(column))).filter(|(_, cell)| !["", "-", "/", "--"].contains(cell))
    }

    pub fn get(&self, role: Role) -> Option<&str> {
        self.all(role).next().map(|(_, cell)| cell)
    }
}

pub fn squeezed(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The role, and its place in [`NAMES`].
fn role_of(header: &str) -> Option<(Role, usize)> {
    let fits = |name: &&str| name.strip_prefix('=').map_or_else(|| header.contains(name), |whole| header == whole);
    let rank = NAMES.iter().position(|(_, names)| names.iter().any(fits)).filter(|_| header.chars().count() <= 32)?;
    Some((NAMES[rank].0?, rank))
}

/// The columns, if these cells are a header: one names the addresses, another something else, and none is an address.
fn header(cells: &[String], choices: &[Choice]) -> Option<Vec<Column>> {
    let column = |role, index: usize| {
        let title = cells.get(index).cloned().unwrap_or_default();
        Column { role, index, header: squeezed(&title), title }
    };
    let chosen: Vec<Column> = choices.iter().filter_map(|it| Some(column(it.role, it.among(cells)?))).collect();
    let is_free = |role, index| choices.iter().all(|it| it.role != role) && chosen.iter().all(|it| it.index != index);
    let mut found: Vec<(usize, Column)> = Vec::new();
    for (index, cell) in cells.iter().enumerate() {
        let role = role_of(&squeezed(cell)).filter(|(role, _)| is_free(*role, index));
        found.extend(role.map(|(role, rank)| (rank, column(role, index))));
    }
    found.sort_by_key(|(rank, _)| *rank);
    let is_named = |it: &Choice| it.among(cells) != it.by_letter();
    let known = found.len() + choices.iter().filter(|it| is_named(it)).count();
    let columns: Vec<Column> = chosen.into_iter().chain(found.into_iter().map(|(_, column)| column)).collect();
    let has_addresses = columns.iter().any(|column| column.role == Role::Address);
    let is_data =
        cells.iter().any(|cell| Written::read(cell).is_some() && cell.starts_with(|c: char| c.is_ascii_digit()));
    let is_named = choices.iter().any(|it| it.role == Role::Address && is_named(it));
    (has_addresses && !is_data && (known >= 2 || is_named)).then_some(columns)
}

/// The columns of a table without a header, if the user has given their letters.
fn lettered(choices: &[Choice]) -> Option<Vec<Column>> {
    let column = |it: &Choice| {
        Some(Column { role: it.role, index: it.by_letter()?, header: String::new(), title: it.column.clone() })
    };
    let columns: Vec<Column> = choices.iter().filter_map(column).collect();
    columns.iter().any(|column| column.role == Role::Address).then_some(columns)
}

fn described(columns: &[Column]) -> Message {
    let describe = |column: &Column| {
        let wording = format!("{} from `{{title}}`", column.role);
        Message::template(wording, vec![("title".into(), Message::text(&column.title))])
    };
    Message::join(columns.iter().map(describe), ", ")
}

/// Every row that stands under a header. A sheet may have several tables, each with its title and its header.
pub fn rows<'a>(sheets: &'a [Sheet], hints: &Hints, remarks: &mut Vec<Message>) -> Result<Vec<Row<'a>>, Message> {
    let is_wanted = |sheet: &&Sheet| {
        hints.sheet.as_ref().is_none_or(|name| cleaned(name).to_lowercase() == sheet.name.to_lowercase())
    };
    if sheets.iter().find(is_wanted).is_none() {
        let names: Vec<&str> = sheets.iter().map(|sheet| sheet.name.as_str()).take(32).collect();
        return Err(message!("it has no such sheet; its sheets are `{names}`", names = names.join("`, `")));
    }
    let mut rows: Vec<Row<'a>> = Vec::new();
    for sheet in sheets.iter().filter(is_wanted) {
        let mut columns: Option<Arc<[Column]>> = lettered(&hints.columns).map(Into::into);
        let mut titled = Table::named_in(&sheet.name);
        let before = rows.len();
        for (number, cells) in &sheet.rows {
            let place = match sheets.len() {
                1 => message!("row {number}", number),
                _ => message!("sheet `{name}`", name = sheet.name).followed_by(", ", message!("row {number}", number)),
            };
            let mut filled = cells.iter().filter(|cell| !cell.is_empty());
            let title = filled.next().filter(|cell| filled.next().is_none() && Written::read(cell).is_none());
            if let Some(found) = header(cells, &hints.columns) {
                if columns.as_deref().is_none_or(|known| described(known) != described(&found)) {
                    remarks.push(message!("{place} is a header: {found}", place, found = described(&found)));
                }
                columns = Some(found.into());
            } else if let Some(table) = title.and_then(|title| Table::named_in(title)) {
                titled = Some(table);
            } else if let Some(columns) = &columns {
                rows.push(Row { place, columns: columns.clone(), cells, titled });
            }
        }
        if rows.len() == before && !sheet.rows.is_empty() {
            remarks.push(message!("sheet `{name}` is passed over: it has no header of addresses", name = sheet.name));
        }
    }
    let is_found =
        |choice: &&Choice| rows.iter().any(|row| row.columns.iter().any(|column| column.role == choice.role));
    match hints.columns.iter().filter(|choice| !choice.column.is_empty()).find(|choice| !is_found(choice)) {
        Some(choice) => {
            Err(message!("no header is `{column}`, or no column of addresses stands beside it", column = choice.column))
        }
        None if rows.is_empty() => {
            Err("no header names a column of addresses with rows under it: give --column address=HEADER, or its letter"
                .into())
        }
        None => Ok(rows),
    }
}

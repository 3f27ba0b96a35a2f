//! The instructions of a shader, in no language yet.

/// The place of an instruction in its function, which stands for its result.
pub type Id = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Float,
    /// 32 bits with no sign. Arithmetic wraps.
    Word,
    Bool,
    /// That of an instruction with no result of its own.
    None,
}

/// How much care an operation on floats gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Care {
    /// It is left to the device and its compiler.
    Plain,
    /// It has the CPU's bits, if no product overflows.
    Modest,
    /// It has the CPU's bits.
    Full,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// With these bits.
    Constant(u32),
    /// By its number. They come first in a function.
    Parameter(u32),
    /// Its operand, under one of the module's names.
    Name(u32),

    Add,
    Subtract,
    Multiply,
    Min,
    Max,
    Less,
    Equal,
    /// Its operands are the test, the result if that holds, and the result if not.
    Select,
    /// Between a float and its bits.
    Cast,

    // For floats alone.
    Divide,
    MultiplyAdd,
    Negate,
    Abs,
    Sqrt,
    /// The device's own.
    Power,
    /// Its operand, in a form that the shader's compiler cannot see through, and so cannot rearrange.
    Guard,
    /// Likewise, but the compiler cannot tell that it equals even an operand that is guarded already.
    Hide,
    /// Truncates to a signed word.
    ToWord,

    // For words, and the first three for bools too.
    And,
    Or,
    Not,
    Xor,
    Remainder,
    /// The count of both shifts is below 32.
    ShiftLeft,
    ShiftRight,
    /// Of a word that is not 0.
    LeadingZeros,
    /// From a signed word.
    ToFloat,
    /// Of one of the module's tables.
    Entry(u32),

    /// Of one of the module's functions.
    Call(u32),
    /// One of a call's results.
    Result(u32),
    Return,
    /// Its operand is its first value.
    Variable,
    Get,
    Set,
    If,
    /// Runs so many times. Its result counts the rounds from 0.
    For,
    BreakUnless,
    /// Of an `If` or a `For`.
    End,

    /// These mark a loop in Rust, which has been recorded round by round. If it has a number, its rounds are all alike, and
    /// two stand for up to so many.
    Rounds(Option<u32>),
    Round,
    RoundsEnd,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instruction {
    pub op: Op,
    pub kind: Type,
    pub care: Care,
    pub operands: Vec<Id>,
}

impl Instruction {
    pub fn new(op: Op, kind: Type, operands: &[Id]) -> Instruction {
        Instruction { op, kind, care: Care::Plain, operands: operands.to_vec() }
    }

    /// The same in a function where instruction `i` has moved to `new[i]`.
    pub fn renumbered(&self, new: &[Id]) -> Instruction {
        Instruction { operands: self.operands.iter().map(|&id| new[id as usize]).collect(), ..*self }
    }

    pub fn constant(&self) -> Option<u32> {
        if let Op::Constant(bits) = self.op { Some(bits) } else { None }
    }
}

/// Its result depends on its parameters alone. Its last instruction is the `Return`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Function {
    /// Several may have one name.
    pub name: String,
    pub code: Vec<Instruction>,
}

impl Function {
    pub fn parameters(&self) -> &[Instruction] {
        &self.code[..self.code.iter().take_while(|it| matches!(it.op, Op::Parameter(_))).count()]
    }

    pub fn results(&self) -> &[Id] {
        self.code.last().map_or(&[], |last| &last.operands)
    }
}

/// Words in rows of this width.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    pub width: usize,
    pub words: Vec<u32>,
}

#[derive(Default)]
pub struct Module {
    /// Each calls only those before it.
    pub functions: Vec<Function>,
    pub tables: Vec<Table>,
    /// Of layers. They have only letters, digits and lone underscores.
    pub names: Vec<String>,
}

impl Module {
    /// Its number. It is added unless it is there already.
    pub fn table(&mut self, table: Table) -> u32 {
        self.tables.iter().position(|other| *other == table).unwrap_or_else(|| {
            self.tables.push(table);
            self.tables.len() - 1
        }) as u32
    }
}

//! Turns the recorded rounds of a loop back into a loop. Unrolled, a shader can take a minute to compile.
//!
//! Three octaves leave `%1 = octave(0.5, %0)`, `%2 = octave(0.25, %1)` and `%3 = octave(0.125, %2)`. The rounds have the same
//! instructions, so one copy serves. The constants that differ become a column of a table, and what each round reads from the
//! round before becomes a variable. A round that does not fit the pattern starts another loop, or stands alone.

use std::ops::Range;

use crate::kernels::recorder::code::{Id, Instruction, Module, Op, Table, Type};

/// Where each round gets one of its operands from.
#[derive(Clone, Copy, PartialEq)]
enum Link {
    /// From its own instruction at this place.
    Own(Id),
    /// From the one at this place in the round before. The first round has another value instead.
    Carried {
        first: Id,
        place: Id,
    },
    Outside(Id),
}

struct Roller<'r> {
    module: &'r mut Module,
    code: &'r [Instruction],
    /// For each instruction, the last one that reads it.
    last_readers: Vec<usize>,
    out: Vec<Instruction>,
    new: Vec<Id>,
}

pub fn roll(mut code: Vec<Instruction>, module: &mut Module) -> Vec<Instruction> {
    while code.iter().any(|instruction| instruction.op == Op::RoundsEnd) {
        let mut last_readers = vec![0; code.len()];
        for (reader, instruction) in code.iter().enumerate() {
            instruction.operands.iter().for_each(|&id| last_readers[id as usize] = reader);
        }
        code = Roller { module, code: &code, last_readers, out: Vec::new(), new: vec![0; code.len()] }
            .innermost();
    }
    code
}

impl Roller<'_> {
    /// Rolls the loops that have no other within them.
    fn innermost(mut self) -> Vec<Instruction> {
        let (code, mut next) = (self.code, 0);
        while let Some(instruction) = code.get(next) {
            if let Op::Rounds(most) = instruction.op
                && let Some(end) =
                    (next + 1..code.len()).find(|&it| matches!(code[it].op, Op::Rounds(_) | Op::RoundsEnd))
                && code[end].op == Op::RoundsEnd
            {
                let marks: Vec<usize> =
                    (next..end).filter(|&it| code[it].op == Op::Round).chain([end]).collect();
                self.rounds(&marks.windows(2).map(|pair| pair[0] + 1..pair[1]).collect::<Vec<_>>(), most);
                next = end;
            } else {
                self.copy(next);
            }
            next += 1;
        }
        self.out
    }

    fn push(&mut self, op: Op, kind: Type, operands: &[Id]) -> Id {
        self.out.push(Instruction::new(op, kind, operands));
        self.out.len() as Id - 1
    }

    fn copy(&mut self, id: usize) {
        self.out.push(self.code[id].renumbered(&self.new));
        self.new[id] = self.out.len() as Id - 1;
    }

    fn rounds(&mut self, mut rounds: &[Range<usize>], most: Option<u32>) {
        while let [first, later @ ..] = rounds {
            let links = later.first().map(|second| self.links(first, second)).unwrap_or_default();
            let count =
                1 + rounds.windows(2).take_while(|pair| self.follows(&links, &pair[0], &pair[1])).count();
            let fits =
                count > 1 && self.operands(first).eq(links.iter().map(|&link| link.in_round(None, first)));
            assert!(fits || most.is_none(), "the rounds of a repeated loop must be alike");
            if fits {
                self.write_loop(&rounds[..count], &links, most.unwrap_or(count as u32));
            } else {
                // A break only spares work, and a lone round has no loop to leave.
                first.clone().filter(|&id| self.code[id].op != Op::BreakUnless).for_each(|id| self.copy(id));
            }
            rounds = &rounds[if fits { count } else { 1 }..];
        }
    }

    fn operands(&self, round: &Range<usize>) -> impl Iterator<Item = Id> {
        self.code[round.clone()].iter().flat_map(|instruction| instruction.operands.iter().copied())
    }

    /// The pattern that two rounds suggest. It has a link for each operand of each instruction.
    fn links(&self, first: &Range<usize>, second: &Range<usize>) -> Vec<Link> {
        let link = |(in_first, id): (Id, Id)| match id as usize {
            at if second.contains(&at) => Link::Own((at - second.start) as Id),
            at if first.contains(&at) && (in_first as usize) < first.start => {
                Link::Carried { first: in_first, place: (at - first.start) as Id }
            }
            _ => Link::Outside(id),
        };
        self.operands(first).zip(self.operands(second)).map(link).collect()
    }

    /// Whether a round fits a pattern, and nothing later needs a value of the round before it.
    fn follows(&self, links: &[Link], before: &Range<usize>, round: &Range<usize>) -> bool {
        let is_alike = |(a, b): (&Instruction, &Instruction)| {
            (a.kind, a.care, a.operands.len()) == (b.kind, b.care, b.operands.len())
                && (a.op == b.op || a.constant().and(b.constant()).is_some() && a.kind != Type::Bool)
        };
        before.len() == round.len()
            && self.code[before.clone()].iter().zip(&self.code[round.clone()]).all(is_alike)
            && self.operands(round).eq(links.iter().map(|&link| link.in_round(Some(before), round)))
            && self.last_readers[before.clone()].iter().all(|&reader| reader < round.end)
    }

    fn write_loop(&mut self, rounds: &[Range<usize>], links: &[Link], count: u32) {
        let (code, last) = (self.code, rounds[rounds.len() - 1].clone());
        // Each variable has the link that reads it, if there is one, and the place of its next value.
        let mut variables: Vec<(Option<Link>, usize, Id)> = Vec::new();
        for &link in links {
            if let Link::Carried { first, place } = link
                && !variables.iter().any(|it| it.0 == Some(link))
            {
                let variable =
                    self.push(Op::Variable, code[first as usize].kind, &[self.new[first as usize]]);
                variables.push((Some(link), place as usize, variable));
            }
        }
        for (place, id) in last.clone().enumerate() {
            if self.last_readers[id] >= last.end && !variables.iter().any(|it| it.1 == place) {
                let zero = self.push(Op::Constant(0), code[id].kind, &[]);
                variables.push((None, place, self.push(Op::Variable, code[id].kind, &[zero])));
            }
        }

        let column = |place: usize| rounds.iter().map(|round| code[round.start + place].constant()).collect();
        let columns: Vec<Option<Vec<u32>>> = (0..last.len()).map(column).collect();
        let mut varying: Vec<&Vec<u32>> = Vec::new();
        for column in columns.iter().flatten().filter(|column| column.iter().any(|&word| word != column[0])) {
            varying.extend((!varying.contains(&column)).then_some(column));
        }
        let words = (0..rounds.len()).flat_map(|row| varying.iter().map(move |column| column[row])).collect();
        let table = self.module.table(Table { width: varying.len(), words });

        let [count, width] =
            [count, varying.len() as u32].map(|number| self.push(Op::Constant(number), Type::Word, &[]));
        let round = self.push(Op::For, Type::Word, &[count]);
        let row = self.push(Op::Multiply, Type::Word, &[round, width]);
        let carried: Vec<Id> =
            variables.iter().map(|it| self.push(Op::Get, code[last.start + it.1].kind, &[it.2])).collect();
        let (mut own, mut links) = (Vec::new(), links.iter());
        for (instruction, column) in code[last.clone()].iter().zip(&columns) {
            if let Some(column) = varying.iter().position(|&it| Some(it) == column.as_ref()) {
                let column = self.push(Op::Constant(column as u32), Type::Word, &[]);
                let index = self.push(Op::Add, Type::Word, &[row, column]);
                let entry = self.push(Op::Entry(table), Type::Word, &[index]);
                own.push(if instruction.kind == Type::Float {
                    self.push(Op::Cast, Type::Float, &[entry])
                } else {
                    entry
                });
                continue;
            }
            let operand = |&link: &Link| match link {
                Link::Own(place) => own[place as usize],
                Link::Outside(id) => self.new[id as usize],
                Link::Carried { .. } => carried[variables.iter().take_while(|it| it.0 != Some(link)).count()],
            };
            let operands = links.by_ref().take(instruction.operands.len()).map(operand).collect();
            own.push(self.out.len() as Id);
            self.out.push(Instruction { operands, ..*instruction });
        }
        variables
            .iter()
            .for_each(|&(_, place, variable)| _ = self.push(Op::Set, Type::None, &[variable, own[place]]));
        self.push(Op::End, Type::None, &[]);
        for (_, place, variable) in variables {
            self.new[last.start + place] = self.push(Op::Get, code[last.start + place].kind, &[variable]);
        }
    }
}

impl Link {
    fn in_round(self, before: Option<&Range<usize>>, round: &Range<usize>) -> Id {
        match self {
            Link::Own(place) => round.start as Id + place,
            Link::Carried { first, place } => before.map_or(first, |before| before.start as Id + place),
            Link::Outside(id) => id,
        }
    }
}

//! Whether linear constraints have a solution in non-negative rationals, and if not, which
//! multiples of them add up to an absurdity.

use dashu_int::ops::Gcd;

use crate::logic::Int;

/// The constraint `constant + Σ coefficient·unknown ≥ 0`, or `= 0`.
pub struct Constraint {
    pub constant: Int,
    /// By ascending unknown.
    pub addends: Vec<(usize, Int)>,
    pub is_equation: bool,
}

/// A numerator, and a positive denominator.
pub type Fraction = (Int, Int);

pub enum Verdict {
    /// A multiplier for some of the constraints.
    Absurd(Vec<(usize, Int)>),
    Solved(Solution),
}

#[derive(Default)]
pub struct Solution {
    /// For each unknown.
    pub values: Vec<Fraction>,
    /// By how much each constraint holds.
    pub slacks: Vec<Fraction>,
    /// Sums that integers cannot bring to 0, but that the solution does. Each is divided by the
    /// common factor of its coefficients, with the constant rounded down.
    pub cuts: Vec<Constraint>,
}

/// The identity `constant + Σ coefficient·variable = 0`. The variables are the constraints' left
/// sides, called slacks, followed by the unknowns. The basic one is in no other row, and its
/// coefficient is negative.
struct Row {
    constant: Int,
    addends: Vec<(usize, Int)>,
    basic: usize,
}

impl Row {
    fn coefficient(&self, variable: usize) -> Option<&Int> {
        self.addends
            .binary_search_by_key(&variable, |addend| addend.0)
            .ok()
            .map(|i| &self.addends[i].1)
    }

    fn negate(&mut self) {
        self.constant = -&self.constant;
        self.addends.iter_mut().for_each(|addend| addend.1 = -&addend.1);
    }

    /// Adds the multiple of `other` that removes its basic variable.
    fn eliminate(&mut self, other: &Row) {
        let (Some(theirs), Some(mine)) =
            (self.coefficient(other.basic), other.coefficient(other.basic))
        else {
            return;
        };
        let (theirs, mine) = (theirs.clone(), -mine);
        let mut sum = Vec::with_capacity(self.addends.len() + other.addends.len());
        let mut added =
            other.addends.iter().map(|(variable, c)| (*variable, c * &theirs)).peekable();
        for (variable, c) in self.addends.drain(..) {
            sum.extend(std::iter::from_fn(|| added.next_if(|addend| addend.0 < variable)));
            let c = c * &mine
                + added.next_if(|addend| addend.0 == variable).map_or(Int::ZERO, |addend| addend.1);
            sum.extend((!c.is_zero()).then_some((variable, c)));
        }
        sum.extend(added);
        (self.constant, self.addends) = (&self.constant * &mine + &other.constant * theirs, sum);
        let factor =
            common_factor(self.addends.iter().map(|addend| &addend.1).chain([&self.constant]));
        if !factor.is_one() {
            self.constant /= &factor;
            self.addends.iter_mut().for_each(|addend| addend.1 /= &factor);
        }
    }
}

fn common_factor<'a>(numbers: impl Iterator<Item = &'a Int>) -> Int {
    let mut factor = Int::ZERO;
    for number in numbers.filter(|number| !number.is_zero()) {
        factor = (&factor).gcd(number).into();
        if factor.is_one() {
            break;
        }
    }
    factor
}

fn pivot(rows: &mut [Row], position: usize, variable: usize, steps: &mut u64) {
    let (before, rest) = rows.split_at_mut(position);
    let Some((row, after)) = rest.split_first_mut() else { return };
    row.basic = variable;
    if row.coefficient(variable).is_some_and(|c| *c > Int::ZERO) {
        row.negate();
    }
    *steps += (before.len() + after.len()) as u64 / 8;
    for other in
        before.iter_mut().chain(after).filter(|other| other.coefficient(variable).is_some())
    {
        other.eliminate(row);
        *steps += 1 + other.addends.len() as u64 / 4;
    }
}

pub fn solve(constraints: &[Constraint], unknowns: usize, steps: &mut u64) -> Verdict {
    let slacks = constraints.len();
    let row = |(slack, constraint): (usize, &Constraint)| {
        let addends = constraint.addends.iter().map(|(unknown, c)| (slacks + unknown, c.clone()));
        let addends = [(slack, Int::NEG_ONE)].into_iter().chain(addends).collect();
        Row { constant: constraint.constant.clone(), addends, basic: slack }
    };
    let mut rows: Vec<Row> = constraints.iter().enumerate().map(row).collect();
    let absurd = |row: &Row| {
        let multipliers = row.addends.iter().filter(|addend| addend.0 < slacks);
        Verdict::Absurd(multipliers.map(|(slack, c)| (*slack, -c)).collect())
    };
    // The slack of an equation leaves the basis for good, and so stays 0.
    for position in (0..slacks).filter(|&i| constraints[i].is_equation) {
        let unknowns = rows[position].addends.iter().filter(|addend| addend.0 >= slacks);
        let is_unit = |c: &Int| c.is_one() || *c == Int::NEG_ONE;
        match unknowns.max_by_key(|addend| is_unit(&addend.1)) {
            Some(&(unknown, _)) => pivot(&mut rows, position, unknown, steps),
            None if rows[position].constant.is_zero() => {}
            None => {
                if rows[position].constant > Int::ZERO {
                    rows[position].negate();
                }
                return absurd(&rows[position]);
            }
        }
    }
    let mut cuts: Vec<(usize, Constraint)> =
        rows.iter().enumerate().filter_map(|(i, row)| Some((i, cut(row, slacks)?))).collect();
    let is_free = |variable: usize| variable >= slacks || !constraints[variable].is_equation;
    // Choosing the least variable each time is what makes this end.
    while let Some(position) =
        (0..slacks).filter(|&i| rows[i].constant < Int::ZERO).min_by_key(|&i| rows[i].basic)
    {
        match rows[position]
            .addends
            .iter()
            .find(|(variable, c)| *c > Int::ZERO && is_free(*variable))
        {
            Some(&(variable, _)) => pivot(&mut rows, position, variable, steps),
            None => return absurd(&rows[position]),
        }
    }
    let mut slack_values = vec![(Int::ZERO, Int::ONE); slacks + unknowns];
    for row in rows.iter().filter(|row| !row.constant.is_zero()) {
        let denominator = row.coefficient(row.basic).map_or(Int::ONE, |c| -c);
        let factor = common_factor([&row.constant, &denominator].into_iter());
        slack_values[row.basic] = (&row.constant / &factor, denominator / factor);
    }
    let values = slack_values.split_off(slacks);
    cuts.retain(|(i, _)| slack_values[*i].0.is_zero());
    Verdict::Solved(Solution {
        values,
        slacks: slack_values,
        cuts: cuts.into_iter().map(|cut| cut.1).collect(),
    })
}

fn cut(row: &Row, slacks: usize) -> Option<Constraint> {
    use dashu_int::ops::DivEuclid;
    let unknowns = || row.addends.iter().filter(|addend| addend.0 >= slacks);
    let factor = common_factor(unknowns().map(|addend| &addend.1));
    (factor > Int::ONE && !(&row.constant % &factor).is_zero()).then(|| Constraint {
        constant: (&row.constant).div_euclid(&factor),
        addends: unknowns().map(|(variable, c)| (variable - slacks, c / &factor)).collect(),
        is_equation: false,
    })
}

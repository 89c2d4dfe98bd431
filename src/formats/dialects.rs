//! Text that no reader takes: what it seems to be, and a way out.

use super::lines::code_lines;
use super::matrix_market;
use crate::error::Error;

struct Dialect {
    recognises: fn(&str) -> bool,
    /// Follows "it seems to be".
    way_out: &'static str,
}

const DIALECTS: [Dialect; 6] = [
    Dialect {
        recognises: is_lis,
        way_out: "in Lis's dialect of Matrix Market, which lists b after A; cut the size line to its first three numbers, \
            move the values of b to a file of their own, and give that to --rhs",
    },
    Dialect {
        recognises: |text| {
            has_line(text, |line| {
                !line.starts_with('>') && (line.contains("<-") || line.contains("matrix(c("))
            })
        },
        way_out: "R source, which is not run; in R, write.csv(cbind(A, b), 'system.csv') saves a file that is read",
    },
    Dialect {
        recognises: |text| {
            has_line(text, |line| {
                line.contains(":=") && (line.contains("Matrix(") || line.contains("<<"))
            })
        },
        way_out: "Maple source, which is not run; in Maple, ExportMatrix(\"system.csv\", <A | b>) saves a file that is read",
    },
    Dialect {
        recognises: |text| {
            has_line(text, |line| {
                ["program ", "implicit none", "subroutine "]
                    .iter()
                    .any(|mark| line.to_lowercase().starts_with(mark))
            })
        },
        way_out: "Fortran source, which is not run; print each row of A with its entry of b on a line, and open that",
    },
    Dialect {
        recognises: |text| {
            text.contains("#include")
                || has_line(text, |line| {
                    line.starts_with("double") || line.contains("static void main")
                })
        },
        way_out: "C, C++ or Java source, which is not run; print each row of A with its entry of b on a line, and open that",
    },
    Dialect {
        recognises: |text| {
            text.trim_start()
                .strip_prefix('{')
                .is_some_and(|rest| rest.trim_start().starts_with('"'))
        },
        way_out: "JSON; keep only its arrays, as in A = [[4, -1], [-1, 3]]; b = [7, 8]",
    },
];

/// Returns a reader's error, or a better one if the text is in a dialect that is not read.
pub fn explained(error: Error, text: &str) -> Error {
    let head = &text[..text.floor_char_boundary(1 << 16)];
    match DIALECTS.iter().find(|dialect| (dialect.recognises)(head)) {
        Some(dialect) => Error::new(format!("it seems to be {}", dialect.way_out)),
        None if has_line(head, |line| line.contains(char::REPLACEMENT_CHARACTER)) => {
            error.with_remark("It has characters that are not in UTF-8, so save it as that")
        }
        None => error,
    }
}

fn has_line(text: &str, test: fn(&str) -> bool) -> bool {
    code_lines(text).any(test)
}

/// Lis adds two flags to the size line, which say whether b and x follow.
fn is_lis(text: &str) -> bool {
    let size_line = code_lines(text).find(|line| !line.is_empty());
    matrix_market::recognises(text)
        && size_line.is_some_and(|line| line.split_whitespace().count() == 5)
}

//! The `cardmix` command line: arguments, files and the terminal. The libraries do the rest.

mod arguments;
mod cards;
mod cautions;
mod cli;
mod commands;
mod echo;
mod failure;
mod interrupt;
mod output;
mod plot_file;
mod progress;

use clap::{CommandFactory, FromArgMatches, Parser};
use cli::{Cli, Command};
use failure::Failure;
use output::Outcome;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

fn run(cli: Cli) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let outcome = match cli.command.unwrap_or_else(|| Command::Mix(Parser::parse_from(["mix"]))) {
        Command::Shuffle(arguments) => {
            return commands::shuffle::run(&arguments, cli.format.into(), &mut out);
        }
        Command::Mix(arguments) => commands::mix::run(&arguments),
        Command::Methods(arguments) => commands::methods::run(&arguments),
        Command::Plan(arguments) => commands::plan::run(&arguments),
        Command::Chance(arguments) => commands::chance::run(&arguments),
        Command::Kappa(arguments) => commands::kappa::run(&arguments).map(Outcome::from),
        Command::Deal(arguments) => commands::deal::run(&arguments),
        Command::Play(arguments) => commands::play::run(&arguments).map(Outcome::from),
        Command::Audit(arguments) => commands::audit::run(&arguments),
    }?;
    outcome.deliver(cli.format.into(), &mut out)
}

/// Reads the arguments, and warns of any deck that may be misread.
fn parse() -> Result<Cli, clap::Error> {
    let matches = Cli::command().try_get_matches()?;
    for caution in cautions::of(&matches) {
        // A warning that cannot be written is no reason to withhold the result.
        let _ = writeln!(io::stderr(), "{caution}");
    }
    Cli::from_arg_matches(&matches)
}

fn fail(status: u8, message: &str) -> ExitCode {
    // If even this cannot be written, the status is all that is left to say.
    let _ = writeln!(io::stderr(), "{}", message.trim_end());
    ExitCode::from(status)
}

fn main() -> ExitCode {
    let cli = match parse() {
        Ok(cli) => cli,
        Err(error) => {
            let whole = error.to_string();
            let clipped = echo::clipped(whole.clone());
            // Help, and an error that is short already, keep clap's colours.
            if !error.use_stderr() || clipped == whole {
                error.exit();
            }
            return fail(2, &clipped);
        }
    };
    let (status, failure) = match run(cli) {
        Ok(()) if interrupt::has_come() => return ExitCode::from(interrupt::STATUS),
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(failure @ Failure::Input(_)) => (2, failure),
        Err(failure) => (1, failure),
    };
    fail(status, &echo::clipped(format!("error: {failure}")))
}

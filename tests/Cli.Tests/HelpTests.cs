using System.CommandLine;
using System.CommandLine.Parsing;
using System.Diagnostics;

namespace Evenlight.Cli.Tests;

public class HelpTests
{
    [Fact]
    public void Every_command_has_an_example_that_parses_to_it()
    {
        RootCommand root = Commands.Root();
        Expect.All(Leaves(root).Where(command => command.Name != "completion"), command =>
        {
            string example = Assert.IsType<ExampleCommand>(command).Example;
            ParseResult parsed = root.Parse([.. CommandLineParser.SplitCommandLine(example).Skip(1)]);
            Assert.Empty(parsed.Errors);
            Assert.Same(command, parsed.CommandResult.Command);
        });
    }

    [Fact]
    public async Task Help_ends_with_the_example_and_the_version_is_printed()
    {
        Assert.Matches(@"Usage:[\s\S]*--out[\s\S]*Example:\s+evenlight run ", await Tool.SucceedAsync("run", "--help"));
        Assert.Matches(@"^\d+\.\d+\.\d+", await Tool.SucceedAsync("--version"));
    }

    [Fact]
    public async Task Wrong_usage_gets_one_line_and_exit_code_2()
    {
        ToolResult result = await Tool.RunAsync("run", "archive");

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Matches(@"^evenlight: [^\n]*--out[^\n]*\n$", result.Errors);
    }

    [SkippableFact]
    public async Task Bash_completes_commands_and_flags()
    {
        Skip.If(OperatingSystem.IsWindows());
        const string Script = """
            source <(evenlight completion bash)
            COMP_WORDS=(evenlight chromagenic est); COMP_CWORD=2; _evenlight; echo "${COMPREPLY[@]}"
            COMP_WORDS=(evenlight run 'my archive' --prod); COMP_CWORD=3; _evenlight; echo "${COMPREPLY[@]}"
            """;
        var start = new ProcessStartInfo("bash", ["-c", Script]) { RedirectStandardOutput = true };
        start.Environment["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + start.Environment["PATH"];
        using var bash = Process.Start(start)!;

        Assert.Equal("estimate\n--products\n", await bash.StandardOutput.ReadToEndAsync());
    }

    private static IEnumerable<Command> Leaves(Command command) => command.Subcommands.Count == 0 ? [command] : command.Subcommands.SelectMany(Leaves);
}

using Evenlight.Cli;

if (args is [CompletionCommand.Query, .. var words])
{
    Console.WriteLine(string.Join('\n', CompletionCommand.Suggestions(Commands.Root(), words)));
    return ExitCode.Done;
}

return await Invocation.RunAsync(Commands.Root(), args.Length == 0 ? ["--help"] : args);

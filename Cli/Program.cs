using System.CommandLine;
using Evenlight.Cli;

var root = new RootCommand("Aligns years of webcam frames, evens their light and removes their shadows.");
foreach (Command command in Commands.All())
{
    root.Subcommands.Add(command);
}

return await Invocation.RunAsync(root, args);

using System.CommandLine;

namespace Evenlight.Cli;

internal static partial class Commands
{
    static partial void AddChromagenic(List<Command> commands) => commands.Add(new ExampleCommand(
        "chromagenic",
        "Estimate and detect lights from a picture and its twin through a coloured filter.",
        "evenlight chromagenic estimate plain.png filtered.png --model camera.json")
    {
        TrainCommand.Create(), EstimateCommand.Create(), DetectCommand.Create(),
    });
}

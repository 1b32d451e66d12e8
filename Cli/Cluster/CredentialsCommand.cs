using System.CommandLine;
using Evenlight.Algorithms;
using Evenlight.Hosting;

namespace Evenlight.Cli;

internal static class CredentialsCommand
{
    public static Command Create()
    {
        var output = new Option<string>("--out") { Description = "The folder for seed.pem and worker.pem.", HelpName = "DIR", Required = true };
        var command = new ExampleCommand(
            "credentials",
            "Create the two files with which a seed and its workers prove themselves to each other.",
            "evenlight credentials --out keys")
        {
            output,
        };
        command.SetAction(parsed => Write(parsed.GetRequiredValue(output)));
        return command;
    }

    private static void Write(string folder)
    {
        (string seedPath, string workerPath) = (Path.Combine(folder, "seed.pem"), Path.Combine(folder, "worker.pem"));
        if (new[] { seedPath, workerPath }.FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException($"{taken} exists already, and a cluster may depend on it; choose another folder.");
        }

        (string seed, string worker) = Authority.Issue();
        try
        {
            Directory.CreateDirectory(folder);
            WritePrivate(seedPath, seed);
            WritePrivate(workerPath, worker);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot write to {folder}: {failure.Message}", failure);
        }

        Console.WriteLine($"{seedPath}: for `evenlight seed --credentials`; it stays on the seed's machine.");
        Console.WriteLine($"{workerPath}: for `evenlight worker --credentials`; copy it to each worker.");
    }

    private static void WritePrivate(string path, string text)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using var writer = new StreamWriter(path, options);
        writer.Write(text);
    }
}

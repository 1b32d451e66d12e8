using System.CommandLine;
using Evenlight.Imaging;

namespace Evenlight.Cli;

/// <summary>The flag that sizes the process's <see cref="Spool"/>.</summary>
internal sealed class SpoolFlag
{
    private readonly Option<long?> size = ByteSize.Option(
        "--spool", $"The most disk for frames from videos, compressed tar files and buckets; {Spool.DefaultCapacity >> 30}G by default.", least: 1 << 20);

    public void AddTo(Command command) => command.Options.Add(size);

    public void Apply(ParseResult parsed) => Spool.Shared = parsed.GetValue(size) is { } bytes ? new(bytes) : Spool.Shared;
}

using System.IO.Hashing;
using System.Text.RegularExpressions;
using Evenlight.Messages;

namespace Evenlight.Hosting;

/// <summary>What the seed's HTTP port and its workers agree on.</summary>
internal static partial class DataRoutes
{
    public const int DefaultPort = 7070;

    /// <summary>
    /// <c>GET /join?version=V&amp;name=N</c> gives an <see cref="Invitation"/>, or 409 and a <see cref="Refusal"/>.
    /// Every version must keep this much, so that any two can tell that they differ.
    /// </summary>
    public const string Join = "/join";

    /// <summary>On every body of a task, in both directions.</summary>
    public const string ChecksumHeader = "Evenlight-Checksum";

    /// <summary>Within the output folder: where outputs wait to be committed, and where a job leaves a file of its own name.</summary>
    public const string IncomingFolder = ".evenlight/incoming";

    /// <summary>In the query of <see cref="Work"/>: asks for the checksums of its frames.</summary>
    public const string WithSums = "sums";

    /// <summary>Nodes must agree on all of it, as another release may compute other bytes.</summary>
    public static string Version { get; } = $"{typeof(DataRoutes).Assembly.GetName().Version!.ToString(3)}-p{MessageSerializer.Protocol}";

    public static string Work(object ticket) => $"/tasks/{ticket}";

    public static string Frame(object ticket, object index) => $"{Work(ticket)}/frames/{index}";

    public static string Input(object ticket, object index) => $"{Work(ticket)}/inputs/{index}";

    /// <summary>Of an input: its checksum alone, for a worker that has the file on a mount.</summary>
    public static string SumOf(string route) => $"{route}/sum";

    /// <summary>Within <see cref="IncomingFolder"/>: an output that a worker has staged itself.</summary>
    public static string StagedName(Guid ticket, int index) => $"{ticket:N}-{index}.part";

    public static string Output(object ticket, object index) => $"{Work(ticket)}/outputs/{index}";

    public static string Result(object ticket) => $"{Work(ticket)}/result";

    /// <summary>XXH3-128. It catches damage; only TLS guards against malice.</summary>
    public static string Checksum(ReadOnlySpan<byte> body) => Convert.ToHexStringLower(XxHash128.Hash(body));

    /// <summary>Whether a worker's name or version is fit for logs and routes.</summary>
    public static bool IsPlainName(string? name) => name is not null && PlainName().IsMatch(name);

    [GeneratedRegex(@"\A\w[-\w.]{0,99}\z")]
    private static partial Regex PlainName();
}

/// <summary>How to join the seed's cluster.</summary>
/// <param name="Seed">New each time that a seed starts.</param>
/// <param name="Address">Akka's address of the seed, spelt as Akka needs it, whatever the worker called the host.</param>
/// <param name="LostAfterSeconds">The silence after which each side gives up the other.</param>
internal sealed record Invitation(Guid Seed, string Address, int LostAfterSeconds);

/// <param name="Reason">The code of an unreadable frame.</param>
internal sealed record Refusal(string Message, string? Reason = null);

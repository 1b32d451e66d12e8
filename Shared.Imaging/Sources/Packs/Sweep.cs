namespace Evenlight.Imaging;

/// <summary>One member as a pack is read through. Its content can be had until the next is asked for.</summary>
internal readonly record struct Passing(int Position, string Name, Func<byte[]> Content);

/// <summary>
/// Reads a pack that can only be read from its start. It goes on from where it stopped, and puts what it passes into the
/// <see cref="Spool"/>, so that a job, which comes back to recent frames, reads the pack through once.
/// </summary>
/// <param name="fromStart">Given the position that is wanted first.</param>
internal sealed class Sweep(PackFile file, Func<int, IEnumerable<Passing>> fromStart) : IDisposable
{
    private readonly Lock gate = new();
    private IEnumerator<Passing>? cursor;
    private int next;

    /// <param name="last">The position after which nothing is wanted.</param>
    /// <param name="isWorthKeeping">Asked of the positions that are passed on the way.</param>
    public byte[] Read(string name, int position, int last, Func<int, bool> isWorthKeeping)
    {
        if (Spool.Shared.Find(file.KeyOf(name)) is { } kept)
        {
            return kept;
        }

        lock (gate)
        {
            bool goesOn = false;
            try
            {
                byte[] bytes = Spool.Shared.Find(file.KeyOf(name)) ?? Advance(position, isWorthKeeping);
                goesOn = next <= last;
                return bytes;
            }
            finally
            {
                if (!goesOn)
                {
                    Dispose();
                }
            }
        }
    }

    public void Dispose()
    {
        cursor?.Dispose();
        (cursor, next) = (null, 0);
    }

    private byte[] Advance(int position, Func<int, bool> isWorthKeeping)
    {
        if (position < next)
        {
            Dispose();
        }

        for (cursor ??= fromStart(position).GetEnumerator(); next <= position && cursor.MoveNext();)
        {
            (Passing member, string key) = (cursor.Current, file.KeyOf(cursor.Current.Name));
            next = member.Position + 1;
            if (member.Position == position || (isWorthKeeping(member.Position) && !Spool.Shared.Has(key)))
            {
                byte[] bytes = member.Content();
                Spool.Shared.Keep(key, bytes);
                if (member.Position == position)
                {
                    return bytes;
                }
            }
        }

        throw new UnreadableImageException(Unreadable.Missing, $"{file.Name} ends before it");
    }
}

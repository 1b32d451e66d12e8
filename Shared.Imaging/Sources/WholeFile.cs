using System.Buffers;
using Evenlight.Algorithms;

namespace Evenlight.Imaging;

/// <summary>Reads and writes files in one piece, with a plain sentence for whatever goes wrong.</summary>
internal static class WholeFile
{
    /// <summary>The bytes of a file, or only its first <paramref name="most"/>.</summary>
    /// <exception cref="UnreadableImageException">The file cannot be read, or is over the limit.</exception>
    public static byte[] Read(string path, int most = int.MaxValue) => Open(path, file =>
        file.CanSeek ? Read(file, most == int.MaxValue ? file.Length : Math.Min(file.Length, most)) : ReadPipe(file));

    /// <summary>The bytes of a file that the user has named.</summary>
    /// <exception cref="InputException">It cannot be read. The message names it.</exception>
    public static byte[] ReadInput(string path)
    {
        try
        {
            return Read(path);
        }
        catch (UnreadableImageException fault)
        {
            throw new InputException($"Cannot read {path}: {fault.Message}.", fault);
        }
    }

    /// <summary>The bytes of a plain file, in pooled memory.</summary>
    /// <exception cref="UnreadableImageException">The file cannot be read, or is over the limit.</exception>
    public static FileBytes Borrow(string path) => Open(path, file =>
    {
        long length = file.Length;
        ImageLimits.CheckBytes(length);
        byte[] bytes = ArrayPool<byte>.Shared.Rent((int)length);
        return new FileBytes(bytes.AsMemory(0, file.ReadAtLeast(bytes.AsSpan(0, (int)length), (int)length, throwOnEndOfStream: false)), bytes);
    });

    /// <summary>Reads up to <paramref name="length"/> bytes, and fewer if the stream ends first.</summary>
    public static byte[] Read(Stream stream, long length)
    {
        ImageLimits.CheckBytes(length);
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)length);
        int count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return count == bytes.Length ? bytes : bytes[..count];
    }

    /// <summary>Lets <paramref name="write"/> fill a temporary file beside the target, then renames it. Makes the folder if need be.</summary>
    public static void Write(string path, Action<string> write)
    {
        string? temporary = null;
        try
        {
            string folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path).FullName;
            temporary = Path.Combine(folder, $".{Guid.NewGuid():N}.part");
            write(temporary);
            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write {path}: {Cause(failure, path)}.", failure);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>A file system's failure, in words that can follow the file's name.</summary>
    public static string Cause(Exception failure, string path, bool wantsFolder = false) => failure switch
    {
        _ when !wantsFolder && Directory.Exists(path) => "it is a folder",
        FileNotFoundException or DirectoryNotFoundException when path.Contains('\uFFFD') => "the name is not valid UTF-8, and must be changed",
        FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file",
        UnauthorizedAccessException => "permission is denied",
        _ => failure.Message.TrimEnd('.'),
    };

    private static T Open<T>(string path, Func<FileStream, T> read)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            return read(file);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UnreadableImageException(Unreadable.Missing, Cause(failure, path), failure);
        }
    }

    private static byte[] ReadPipe(Stream pipe)
    {
        using var all = new MemoryStream();
        byte[] piece = new byte[1 << 16];
        while (pipe.Read(piece) is > 0 and int count)
        {
            ImageLimits.CheckBytes(all.Length + count);
            all.Write(piece, 0, count);
        }

        return all.ToArray();
    }
}

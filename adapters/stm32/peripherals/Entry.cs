// Where Renode's monitor hands over: `machine RunInLockstep`.
using System;
using System.IO;
using Antmicro.Renode.Core;

namespace Antmicro.Renode.Wirecheck
{
    public static class Entry
    {
        public static void RunInLockstep(this Machine machine)
        {
            var folder = Environment.GetEnvironmentVariable("WIRECHECK_STM32_FOLDER");
            var setup = new Setup(folder);
            var host = new Host(setup.Rig.Number("orders"), setup.Rig.Number("answers"));
            try
            {
                Start(machine, setup, host, folder).Serve();
            }
            catch (RigException error)
            {
                host.Abort(error.Message);
            }
            catch (Exception error)
            {
                host.Log(error.ToString());
                host.Abort($"the STM32 adapter has failed: {error.Message}");
            }
        }

        // The launcher's temporary folder goes at once, so that nothing is left even if we are killed.
        static Session Start(Machine machine, Setup setup, Host host, string folder)
        {
            try
            {
                return new Session(machine, setup, host);
            }
            finally
            {
                KeepCompiled(new FileInfo(Path.Combine(folder, "keep")).LinkTarget);
                Directory.Delete(folder, true);
            }
        }

        // By way of another name, so that nobody finds half a file.
        static void KeepCompiled(string path)
        {
            if (path == null)
            {
                return;
            }
            try
            {
                var partial = $"{path}.{Environment.ProcessId}";
                File.Copy(typeof(Entry).Assembly.Location, partial, true);
                File.Move(partial, path, true);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // The next start compiles again.
            }
        }
    }
}
